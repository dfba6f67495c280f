;;; Sorting when no order is given.
;;; outside: no, the SRFI always wants an order
;;; not on: hack
(import (scheme base) (scheme write) (srfi 95))
(define (show . values) (write values) (newline))

(show (sort '(pear fig figs)) (sort '("b" "ab" "")) (sort "cab") (sort '(2 1.0 1/2 1)) (sort '(2 1+2i 1-i)))
;=> ((fig figs pear) ("" "ab" "b") "abc" (1/2 1.0 1 2) (1-i 1+2i 2))
(show (sort '((b) (a 2) () (a 1 0) (a))) (sort '((a . 2) (a . 1))) (sort '(#(2) #(1 5) #())))
;=> ((() (a) (a 1 0) (a 2) (b)) ((a . 1) (a . 2)) (#() #(1 5) #(2)))
(show (sorted? '(a a b)) (sorted? '("b" "a")) (merge '(a c) '(b)))
;=> (#t #f (a b c))

;;; The small names, and the list procedures.
;;; outside: no, they are MIT Scheme's
(define (show . values) (write values) (newline))

(show true false nil (square 12) (cube -3) (identity 'a)) ;=> (#t #f () 144 -27 a)
(show (1+ 1) (inc 2) (add1 3) (-1+ 1) (dec 0) (sub1 -1)) ;=> (2 3 4 0 -1 -2)
(show (eq? (void) (void 1 2)) (begin (assert (= 1 1) "fine") 'passed) (boolean=? #f #f)) ;=> (#t passed #t)
(show (let* ((before (runtime)) (after (runtime))) (and (exact? before) (<= 0 before after)))) ;=> (#t)

;; The sequence is that of the Hack screen library, on every host.
(seed-random! 7)
(show (random 6) (random 1000) (random 100000000000000000000)) ;=> (3 350 77833551480620387612)
(show (let ((x (random 0.5))) (and (inexact? x) (<= 0 x) (< x 0.5) (not (= x (random 0.5)))))) ;=> (#t)

(show (filter odd? '(1 2 3)) (remove odd? '(1 2 3)) (delete '(1) '(0 (1) 2))) ;=> ((1 3) (2) (0 2))
(show (reduce - 0 '(1 2 3 4)) (reduce + 'none '()) (list-index even? '(1 3 4)) (list-index even? '(1))) ;=> (2 none 2 #f)
(show (fold cons '() '(1 2)) (fold-left list 0 '(1 2)) (fold-right list 0 '(1 2))) ;=> ((2 1) ((0 1) 2) (1 (2 0)))
(show (fold list 0 '(1 2) '(a b c)) (fold-left list 0 '(1 2) '(a b))) ;=> ((2 b (1 a 0)) ((0 1 a) 2 b))
(show (fold-right list 0 '(1 2) '(a b))) ;=> ((1 a (2 b 0)))
(show (iota 0) (iota 3) (iota 3 1) (iota 3 0 -1/2)) ;=> (() (0 1 2) (1 2 3) (0 -1/2 -1))
(show (last-pair '(1 2 . 3)) (list-copy '(1 2 . 3)) (list-head '(1 2 3) 2)) ;=> ((2 . 3) (1 2 . 3) (1 2))
(show (append! (list) (list 1) (list) (list 2) 3) (append-map list '(1 2) '(a b))) ;=> ((1 2 . 3) (1 a 2 b))
(show (vector-map + '#(1 2) '#(10 20 30)) (sort '() <) (sort '#(3 1 2) >)) ;=> (#(11 22) () #(3 2 1))
(show (sort '((2 a) (1 b) (2 c) (1 d) (0 e)) (lambda (a b) (< (car a) (car b))))) ;=> (((0 e) (1 b) (1 d) (2 a) (2 c)))

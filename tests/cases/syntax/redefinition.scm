;;; Redefining a built-in name changes it for the program, also for earlier code, and for nothing else.
;;; outside: no, other systems may inline their built-in procedures
(define (show x) (write x) (newline))

(define (first-of x) (car x))
(define (add a b) (+ a b))
(show (first-of '(1 2))) ;=> 1
(define original-car car)
(set! car cdr)
(show (first-of '(1 2))) ;=> (2)
(show (cadr '(1 2))) ;=> 2
(show (map original-car '((a) (b)))) ;=> (a b)

(show (add 3 4)) ;=> 7
(define (+ a b) (* a b))
(show (add 3 4)) ;=> 12
(show (length '(a b c))) ;=> 3

(define (list . elements) 'mine)
(define (reverse x) 'mine)
(define (eq? a b) 'mine)
(show (list 1 2)) ;=> mine
(show `(1 ,@(append '(2) '(3)) ,(assq 'b '((a) (b))))) ;=> (1 2 3 (b))

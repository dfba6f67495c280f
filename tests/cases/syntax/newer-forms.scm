;;; The forms that came after R4RS, whose names a program may still use for itself.
;;; outside: no, a later definition does not reach back there
(define (show x) (write x) (newline))

(define (sign n) (when (< n 0) (display "minus ") (unless (odd? n) (display "even "))) n)
(show (list (sign -2) (sign 1))) ;=> minus even (-2 1)
(define (count-down n) (when (> n 0) (count-down (- n 1))))
(count-down 6000)
(show (letrec* ((a 1) (b (+ a 1))) b)) ;=> 2
(show (letrec ((a (list 1)) (b (car a))) b)) ;=> 1
(show (case 3 ((1) => -) (else => list))) ;=> (3)
(show (list 10/2 #e1.5e1 '1-2 '1.x (symbol? '+i))) ;=> (5 15 1-2 1.x #t)

(define-syntax flat (syntax-rules etc () ((_ (a etc) etc) '(a etc etc ...))))
(show (flat (1 2) (3))) ;=> (1 2 3 ...)
(show (let ((... 0)) (let-syntax ((k (syntax-rules () ((_ a ...) 'two) ((_ . z) 'other)))) (k 1 2 3)))) ;=> other

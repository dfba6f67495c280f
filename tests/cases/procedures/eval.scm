;;; eval and load share the global variables of the program.
;;; outside: no, eval needs an environment there
(define (show x) (write x) (newline))

(define base 10)
(show (eval '(let loop ((i 0)) (if (< i base) (loop (+ i 3)) i)))) ;=> 12
(eval '(set! base 20))
(show base) ;=> 20
(show ((eval (list 'lambda '(x) (list * 'x 'x))) 5)) ;=> 25
(define datum (list 1 2))
(show (eq? datum (eval (list 'quote datum)))) ;=> #t

(call-with-output-file "part.scm"
  (lambda (port) (write '(define (loaded) (+ base 1)) port) (write '(show (loaded)) port)))
(load "part.scm") ;=> 21

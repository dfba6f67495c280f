;;; R7RS 6.12: environments and evaluation.
;;; not on: hack
(import (scheme base) (scheme write) (scheme eval) (scheme repl) (only (scheme r5rs) null-environment scheme-report-environment))
(define (show . values) (write values) (newline))

(define (try form environment) (guard (e (#t 'refused)) (eval form environment)))

(show (eval '(* 7 3) (environment '(scheme base))) (eval '(p:+ 1 2) (environment '(prefix (scheme base) p:))))
;=> (21 3)
(show ((eval '(lambda (f x) (f x x)) (null-environment 5)) + 10) (eval '(cadr '(1 2)) (scheme-report-environment 5)))
;=> (20 2)
(show (try 'car (null-environment 5)) (try '(cdr '(1)) (environment '(only (scheme base) car quote))))
;=> (refused refused)
(show (eval '(let-values (((a b) (values 1 2))) (guard (e (#t (+ a e))) (raise b))) (environment '(scheme base))))
;=> (3)
(show (try '(if) (environment '(scheme base))) (guard (e (#t 'refused)) (environment '(no such library))))
;=> (refused refused)

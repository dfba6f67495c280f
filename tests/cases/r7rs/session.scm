;;; The R7RS REPL: what it prints, what survives an error, and what it keeps apart.
;;; kind: session
(values 1 "two")
;=> 1
;=> "two"
(values)
(define-record-type <point> (point x y) point? (x x) (y y))
(list (point 1 2) <point> (guard (e (#t e)) (error "oops" 1)))
;=> (#<point> #<record-type point> #<error oops>)
(raise (list 'any "object"))
;=> error: uncaught exception: (any "object")
(define depth (make-parameter 0))
(dynamic-wind (lambda () #f) (lambda () (parameterize ((depth 1)) (car 5))) (lambda () (display "not run")))
;=> error: car: not a pair: 5
(depth)
;=> 0
(let ((ring (list 1))) (set-cdr! ring ring) (vector-ref ring 0))
;=> error: vector-ref: not a vector: #0=(1 . #0#)
(guard (e (#t (error-object-message e))) undefined-variable)
;=> "unbound variable"
(define (car x) 'mine)
(define call-with-values 'mine)
(let-values (((a b) (values (car 1) 2))) (list a b))
;=> (mine 2)
(eval '(car '(1)) (environment '(scheme base)))
;=> 1
(import (only (scheme base) car))
(car '(1))
;=> 1
(define-library (unsafe) (import (scheme base)) (begin (set! car cdr)))
;=> error: set!: cannot change an imported variable: car
(define-library (incomplete) (export missing))
;=> error: export: not defined: missing
(define-library (bare) (import (only (scheme base) define)) (begin (define x (+ 1 2))))
;=> error: unbound variable: +
(import (no such))
;=> error: import: library not found: (no such)
(import (only (scheme base) no-such))
;=> error: import: not exported: no-such (scheme base)
(import (example loop))
;=> error: import: library imports itself: (example loop)
(let () (import (scheme base)) 1)
;=> error: bad syntax, not at the top level: (import (scheme base))
(define-syntax picky (syntax-rules () ((_ x) (syntax-error "not this:" x))))
(picky (a b))
;=> error: not this: (a b)
(else 1)
;=> error: bad syntax: (else 1)
(rib 1 2 3)
;=> error: unbound variable: rib
(%car '(1))
;=> error: unbound variable: %car
(define-values (a b) (values 1))
;=> error: lambda: wrong number of arguments: 1
(force (let chain ((n 1000)) (if (= n 0) (delay 'end) (delay-force (chain (- n 1))))))
;=> end

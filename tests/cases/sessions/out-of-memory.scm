;;; Running out of the Hack heap is an error like any other.
;;; kind: session
;;; only: hack-repl
;;; heavy
(define kept '(1 2 3))
(define (runaway n) (+ 1 (runaway n)))
(runaway 0) ;=> error: out of memory
(define hoard '())
(let grow () (set! hoard (cons 0 hoard)) (grow)) ;=> error: out of memory
(set! hoard '())
(make-vector 16000) ;=> error: out of memory
(length (vector->list (make-vector 4000))) ;=> 4000
kept ;=> (1 2 3)
(load "missing.scm") ;=> error: load: no such file: "missing.scm"

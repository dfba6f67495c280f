;;; A compiled program that fills the Hack heap fails like any other.
;;; status: 1
;;; only: hack-compiled
;;; outside: no, it would not end
(define (runaway n) (+ 1 (runaway n)))
(runaway 0) ;=> error: out of memory

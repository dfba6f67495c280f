;;; A walk along a stream lets go of what it has passed: these have more elements than the Hack machine has cells.
;;; heavy
;;; outside: no, they are MIT Scheme's
(define (from n) (cons-stream n (from (+ n 1))))
(write (stream-ref (stream-map - (stream-filter even? (from 0))) 3000)) ;=> -6000
(newline)

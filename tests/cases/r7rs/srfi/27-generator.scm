;;; SRFI 27: the generator is MRG32k3a. The numbers are those of Gambit, which has it too.
;;; outside: no, Guile has another generator
;;; not on: hack
(import (scheme base) (scheme write) (srfi 27))
(define (show . values) (write values) (newline))
(define source (make-random-source))
(define draw (random-source-make-integers source))

(random-source-state-set! source '(lecuyer-mrg32k3a 1 0 0 1 0 0))
(do ((steps 0 (+ steps 1))) ((= steps 16)) (draw 2))
(show (equal? (random-source-state-ref source) (random-source-state-ref (make-random-source))))
;=> (#t)
(show (random-real))
;=> (0.8574025375628211)
(random-source-pseudo-randomize! source 1 2)
(show (random-source-state-ref source))
;=> ((lecuyer-mrg32k3a 1250826159 3004357423 431373563 3322526864 623307378 2983662421))
(show (exact? ((random-source-make-reals source 1/1000))))
;=> (#t)

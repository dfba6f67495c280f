;;; R7RS 6.8: vectors.

(define-override (vector->list vector . range)
  (%range->list 'vector->list (%vector 'vector->list vector) range))

(define (vector-copy vector . range)
  (%copy-range 'vector-copy (%vector 'vector-copy vector) range))

(define (vector-copy! target at source . range)
  (%copy-into! 'vector-copy! %vector target at source range))

(define-override (vector-fill! vector fill . range)
  (%fill-range! 'vector-fill! (%vector 'vector-fill! vector) fill range))

(define (vector-append . vectors)
  (%sequence (%append-sequences 'vector-append %vector vectors) %vector-tag))

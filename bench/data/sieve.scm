; Counts the primes below a million in a vector.
(define n 1000000)
(define marks (make-vector n #t))
(define (cross! i step)
  (if (< i n) (begin (vector-set! marks i #f) (cross! (+ i step) step))))
(define (count i found)
  (cond ((= i n) found)
        ((vector-ref marks i) (cross! (+ i i) i) (count (+ i 1) (+ found 1)))
        (else (count (+ i 1) found))))
(display (count 2 0))
(newline) ;=> 78498

(define-library (example counter)
  (export next! total twice)
  (import (scheme base))
  (begin
    (define total 0)
    (define (step) 1)
    (define (next!) (set! total (+ total (step))) total)
    (define-syntax twice (syntax-rules () ((_ e) (begin (step) e e))))))

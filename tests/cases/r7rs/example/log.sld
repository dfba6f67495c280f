(define-library (example log)
  (export log! entries)
  (import (scheme base))
  (begin
    (define all '(log))
    (define (log! x) (set! all (cons x all)))
    (define (entries) (reverse all))))

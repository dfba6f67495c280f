(define-library (example sizes)
  (export size next! in-order)
  (import (except (scheme base) length) (only (example counter) next!))
  (begin
    (define (size x) (length x))
    (define (length x) 'own)
    (define-syntax in-order (syntax-rules (then) ((_ a then b) (list a b))))))

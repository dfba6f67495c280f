;;; R7RS 5.2 and 5.6: libraries and import sets.
(define-library (example counter)
  (export next! total twice)
  (import (scheme base))
  (begin
    (define total 0)
    (define (step) 1)
    (define (next!) (set! total (+ total (step))) total)
    (define-syntax twice (syntax-rules () ((_ e) (begin (step) e e))))))

(define-library (example sizes)
  (export size next! in-order)
  (import (except (scheme base) length))
  (import (only (example counter) next!))
  (begin
    (define (size x) (length x))
    (define (length x) 'own)
    (define-syntax in-order (syntax-rules (then) ((_ a then b) (list a b))))))

(import (scheme base)
        (scheme write)
        (prefix (example counter) c:)
        (rename (example sizes) (size measure) (next! again!)))

(define (show . values) (write values) (newline))
(define (step) 100)

(show (let* ((a (c:next!)) (b (again!))) (list a b c:total)))
;=> ((1 2 2))
(show (c:twice (again!)) (step))
;=> (4 100)
(show (measure '(1 2)) (length '(1 2)) (in-order 1 then 2))
;=> (own 2 (1 2))

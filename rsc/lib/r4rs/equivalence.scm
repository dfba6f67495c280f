;;; R4RS 6.2: equivalence predicates.

(define (eqv? a b)
  (cond ((eq? a b) #t)
        ((or (char? a) (%bignum? a)) (%same-contents? a b))
        (else (%if-tower (and (%beyond-integers? a) (%same-number? a b)) #f))))

(define (equal? a b)
  (cond ((eq? a b) #t)
        ((pair? a) (and (pair? b) (equal? (car a) (car b)) (equal? (cdr a) (cdr b))))
        ((or (string? a) (vector? a)) (%same-contents? a b))
        (else (eqv? a b))))

;; Characters, bignums, strings and vectors all have their contents in field 0, and a fixnum in field 1.
(define (%same-contents? a b)
  (and (##rib? b)
       (eq? (##field2 a) (##field2 b))
       (eq? (##field1 a) (##field1 b))
       (equal? (##field0 a) (##field0 b))))

;; This report goes by = and exactness, so 0.0 and -0.0 are the same. R7RS tells them apart.
(define (%same-number? a b)
  (and (number? b)
       (eq? (%inexact? a) (%inexact? b))
       (if (%nan? a) (%nan? b) (= a b))))

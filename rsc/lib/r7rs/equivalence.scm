;;; R7RS 6.1: an eqv? that tells 0.0 from -0.0, and an equal? that ends even when its arguments are circular.

;; Each number has just one form, so its ribs are compared field by field. Hosts differ in the bits of a NaN.
(define-override (%same-number? a b)
  (cond ((eq? a b) #t)
        ((%nan? a) (%nan? b))
        (else (and (##rib? a)
                   (##rib? b)
                   (%same-number? (##field2 a) (##field2 b))
                   (%same-number? (##field0 a) (##field0 b))
                   (%same-number? (##field1 a) (##field1 b))))))

;; Most data are small, and are compared before it is worth looking for cycles.
(define %quick-comparisons 1000)

(define-override (equal? a b)
  (let ((left (%alike a b %quick-comparisons)))
    (and (if (eq? left 0) (%alike a b (or (not (%circular? a)) '())) left)
         #t)))

;; Gives #f if a and b differ, and otherwise the new guard. The guard is what ends a walk round a
;; cycle: a number of steps that are left, a list of the (a . b) met so far, or #t for no limit.
(define (%alike a b guard)
  (cond ((or (eq? a b) (not guard)) guard)
        ((%beyond-integers? a) (and (%if-tower (%same-number? a b)) guard))
        ((not (and (%has-contents? a) (%tagged? b (##field2 a)))) #f)
        ((%step-into a b guard)
         => (lambda (guard) (%alike (##field1 a) (##field1 b) (%alike (##field0 a) (##field0 b) guard))))
        (else guard)))

(define (%has-contents? x)
  (or (pair? x) (string? x) (vector? x) (char? x) (%bignum? x) (bytevector? x)))

(define (%step-into a b guard)
  (cond ((%fixnum? guard) (and (> guard 0) (- guard 1)))
        ((eq? guard #t) #t)
        (else (let search ((met guard))
                (cond ((null? met) (cons (cons a b) guard))
                      ((and (eq? (car (car met)) a) (eq? (cdr (car met)) b)) #f)
                      (else (search (cdr met))))))))

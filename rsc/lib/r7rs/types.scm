;;; The types that R7RS adds. Each is drawn in the file that makes it.

(define %bytevector-tag 11)
(define %record-tag 12)
(define %record-type-tag 13)
(define %values-tag 14)
(define %error-object-tag 15)
(define %environment-tag 16)
(define %visit-tag 17)
(define %placeholder-tag 18)

(define-integrable (bytevector? x) (%tagged? x %bytevector-tag))
(define-integrable (error-object? x) (%tagged? x %error-object-tag))
(define-integrable (promise? x) (%tagged? x %promise-tag))

;; Compares every neighbouring pair of arguments. `check` takes who and an argument, and gives
;; what `before?` is to compare.
(define (%compare-all who check before? a b rest)
  (%ordered? (lambda (a b) (before? (check who a) (check who b))) a b rest))

(define (%boolean who x)
  (%check (boolean? x) who "not a boolean" x)
  x)

(define (boolean=? a b . rest) (%compare-all 'boolean=? %boolean eq? a b rest))
(define (symbol=? a b . rest) (%compare-all 'symbol=? %symbol eq? a b rest))

;;; The types that later reports add. Each is drawn in the file that makes it.

(define %record-tag 12)
(define %record-type-tag 13)
(define %values-tag 14)
(define %error-object-tag 15)

(define (error-object? x) (%tagged? x %error-object-tag))

;; Compares every neighbouring pair of arguments. `check` takes who and an argument, and gives
;; what `before?` is to compare.
(define (%compare-all who check before? a b rest)
  (%ordered? (lambda (a b) (before? (check who a) (check who b))) a b rest))

(define (%boolean who x)
  (%check (boolean? x) who "not a boolean" x)
  x)

(define (boolean=? a b . rest) (%compare-all 'boolean=? %boolean eq? a b rest))

;; How the printer shows them.
(define-override (%description x)
  (define (named kind name)
    (string-append (%text->string kind) name (%text->string (%text ">"))))
  (cond ((if-feature records (%tagged? x %record-tag) #f)
         (named (%text "#<") (%record-type-name (##field1 x))))
        ((if-feature records (%tagged? x %record-type-tag) #f)
         (named (%text "#<record-type ") (%record-type-name x)))
        ((if-feature exception-handlers (and (error-object? x) (string? (cadr (##field0 x)))) #f)
         (named (%text "#<error ") (error-object-message x)))
        ((if-feature hash-tables (hash-table? x) #f) (%text "#<hash-table>"))
        (else (%r4rs/%description x))))

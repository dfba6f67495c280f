;;; The types that R7RS adds. Each is drawn in the file that makes it.

(define %environment-tag 16)
(define %visit-tag 17)
(define %placeholder-tag 18)

(define-integrable (bytevector? x) (%tagged? x %bytevector-tag))
(define-integrable (promise? x) (%tagged? x %promise-tag))

(define (symbol=? a b . rest) (%compare-all 'symbol=? %symbol eq? a b rest))

;;; SRFI 11: binding multiple values. R7RS has the forms.

(define-library (srfi 11)
  (export let-values let*-values)
  (import (scheme base)))

;;; SRFI 0: code that depends on features. R7RS has the form.

(define-library (srfi 0)
  (export cond-expand)
  (import (scheme base)))

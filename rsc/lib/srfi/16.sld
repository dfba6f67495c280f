;;; SRFI 16: procedures with a clause for each number of arguments. R7RS has the form.

(define-library (srfi 16)
  (export case-lambda)
  (import (scheme case-lambda)))

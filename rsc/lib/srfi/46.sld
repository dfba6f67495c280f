;;; SRFI 46: a choice of ellipsis, and patterns after one. R7RS has both.

(define-library (srfi 46)
  (export syntax-rules)
  (import (scheme base)))

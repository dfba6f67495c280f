;;; SRFI 23: reporting an error. R7RS has the procedure.

(define-library (srfi 23)
  (export error)
  (import (scheme base)))

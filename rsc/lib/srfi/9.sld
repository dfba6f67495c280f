;;; SRFI 9: records. R7RS has the form.

(define-library (srfi 9)
  (export define-record-type)
  (import (scheme base)))

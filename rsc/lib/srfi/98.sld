;;; SRFI 98: environment variables. R7RS has the procedures.

(define-library (srfi 98)
  (export get-environment-variable get-environment-variables)
  (import (scheme process-context)))

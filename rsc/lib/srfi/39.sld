;;; SRFI 39: parameters. Unlike R7RS's, one that is called with a value takes that value.

(define-library (srfi 39)
  (export make-parameter parameterize)
  (import (scheme base) (ribbit))
  (begin
    (define (make-parameter value . converter)
      (%settable-parameter value (%procedure 'make-parameter (%optional 'make-parameter converter values))))))

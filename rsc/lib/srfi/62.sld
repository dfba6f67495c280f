;;; SRFI 62: the comment #; which R7RS's reader always takes. So there is nothing to export.

(define-library (srfi 62))

;;; Ribbit's public names for the raw operations on ribs. They check nothing.

(define-integrable (rib a b c) (##rib a b c))
(define-integrable (rib? x) (##rib? x))
(define-integrable (field0 x) (##field0 x))
(define-integrable (field1 x) (##field1 x))
(define-integrable (field2 x) (##field2 x))
(define-integrable (field0-set! x value) (##field0-set! x value))
(define-integrable (field1-set! x value) (##field1-set! x value))
(define-integrable (field2-set! x value) (##field2-set! x value))

;;; R7RS 5.2 and 5.6: libraries and import sets.
(import (scheme base)
        (scheme write)
        (prefix (example counter) c:)
        (rename (example sizes) (size measure) (next! again!)))

(define (show . values) (write values) (newline))
(define (step) 100)

(show (let* ((a (c:next!)) (b (again!))) (list a b c:total)))
;=> ((1 2 2))
(show (c:twice (again!)) (step))
;=> (4 100)
(show (measure '(1 2)) (length '(1 2)) (in-order 1 then 2))
;=> (own 2 (1 2))

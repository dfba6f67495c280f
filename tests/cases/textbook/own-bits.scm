;;; A program's own bit operations win over the VM's instructions, also in code that comes before them.
(define (uses x) (list (bitwise-and x 1) (bitwise-not x) (arithmetic-shift x 1) (bit-count x)))
(define (bitwise-and a b) 'and)
(define (bitwise-not a) 'not)
(define (arithmetic-shift a b) 'shift)
(define (bit-count a) 'count)
(write (uses 5)) ;=> (and not shift count)
(newline)

;;; A program's own `when` or `unless` wins, also in code that comes before its definition.
;;; outside: no, a later definition does not reach back there
(define (choose) (unless #t 'usual (unless #f 'exceptional 0)))
(define (postpone!) (set! when (+ when 1)) when)
(define (unless condition usual exceptional) (if condition exceptional usual))
(define when 5)
(write (list (choose) (postpone!))) ;=> (exceptional 6)
(newline)

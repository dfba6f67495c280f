#lang sicp
;;; outside: no, the first line is Racket's
(define (area R r) (- (square R) (square r)))
(write (list 'Ring (area 3 2))) ;=> (Ring 5)
(newline)
#!fold-case
(WRITE 'Ring) ;=> ring
(newline)

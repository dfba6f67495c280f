;;; R7RS 6.2: what this report adds for fractions, flonums and complex numbers.
;;; outside: no, Guile has no exact complex numbers
(import (scheme base) (scheme write) (scheme inexact))
(define (show . values) (write values) (newline))

(show (exact 2.5) (inexact 1/4) (exact-integer? 2.) (square 1/2) '(+i -i)) ;=> (5/2 0.25 #f 1/4 (+i -i))
(show (map finite? '(1/2 +inf.0 1+inf.0i)) (map infinite? '(+nan.0 1-inf.0i)) (nan? +nan.0+i)) ;=> ((#t #f #f) (#f #t) #t)
(show (call-with-values (lambda () (floor/ -5. 2)) list) (truncate-remainder -5 2.)) ;=> ((-3.0 1.0) -1.0)
(show (eqv? 0.0 -0.0) (equal? '(1 1.0+0.0i) '(1 1.0)) (equal? #(1/2 .5) (vector (/ 2) (/ 2.)))) ;=> (#f #f #t)
(show (cond-expand ((and ratios ieee-float exact-complex) 'all) (else 'some)) (pair? (memq 'ratios (features)))) ;=> (all #t)

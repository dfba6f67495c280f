;;; A number of the wrong kind.
;;; kind: errors
(+ 1.5 'a) ;=> error: +: not a number: a
(- 'a 1/2) ;=> error: -: not a number: a
(= 1+2i 'a) ;=> error: =: not a number: a
(/ 1.5 0) ;=> error: /: division by zero: 1.5 0
(quotient 1 0.) ;=> error: quotient: division by zero: 1 0.0
(expt 0 -1) ;=> error: expt: division by zero: 1 0
(< 1+2i 2) ;=> error: <: not a real number: 1+2i
(max 1 2 1+2i) ;=> error: max: not a real number: 1+2i
(floor 1+2i) ;=> error: floor: not a real number: 1+2i
(even? 1.5) ;=> error: even?: not an integer: 1.5
(modulo 1/2 2) ;=> error: modulo: not an integer: 1/2
(gcd 2 +inf.0) ;=> error: gcd: not an integer: +inf.0
(inexact->exact +nan.0) ;=> error: inexact->exact: not a finite number: +nan.0
(vector-ref (vector 1 2) 1.) ;=> error: vector-ref: not an exact integer: 1.0
(make-string 1/2) ;=> error: make-string: not an exact integer: 1/2

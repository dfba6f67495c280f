;;; R4RS 6.5: inexact real numbers.
;;; heavy
(define (show . values) (write values) (newline))

(show 1. .5 -0.0 (- 0.0) 1e3 15## 1d2 #i1/4 0.001 1e-4) ;=> (1.0 0.5 -0.0 -0.0 1000.0 1500.0 100.0 0.25 0.001 1.0e-4)
(show (+ .1 .2) (/ 1. 3) (+ 1/2 .25) (* 0 1.5) (sqrt 2)) ;=> (0.30000000000000004 0.3333333333333333 0.75 0.0 1.4142135623730951)
(show (/ 1 0.) (/ -1 0.) (/ 0. 0.) (- +inf.0 +inf.0) (abs -0.0)) ;=> (+inf.0 -inf.0 +nan.0 +nan.0 0.0)
(show (= 1/3 (/ 1. 3)) (< 9007199254740992. 9007199254740993) (< 1/2 +inf.0) (>= +nan.0 1)) ;=> (#f #t #t #f)
(show (max 3 2.5) (min 1 2.5) (max 1 +nan.0) (zero? -0.0) (negative? -0.0)) ;=> (3.0 1.0 +nan.0 #t #f)
(show (map round '(.5 1.5 2.5 -3.5 2.6)) (floor -.5) (ceiling -.5) (truncate 2.7)) ;=> ((0.0 2.0 2.0 -4.0 3.0) -1.0 -0.0 2.0)
(show (quotient 7. 2) (remainder -7 2.) (modulo -7 2.) (gcd 4. 6) (lcm 4 6.) (even? 4.)) ;=> (3.0 -1.0 1.0 2.0 12.0 #t)
(show (inexact->exact .375) (inexact->exact 1e15) (numerator .75) (rationalize .3 1/10)) ;=> (3/8 1000000000000000 3.0 0.3333333333333333)
(show (integer? 2.) (integer? 2.5) (rational? +inf.0) (real? +nan.0) (inexact? 1.)) ;=> (#t #f #f #t #t)
(show (eqv? 1 1.) (eqv? 1.5 (/ 3. 2)) (eqv? +nan.0 (/ 0. 0.)) (case 1.5 ((1.5) 'yes) (else 'no))) ;=> (#f #t #t yes)
(show (expt 2. 10) (expt 2. -2) (expt -2. 5) (expt 4 .5) (expt 0 1.)) ;=> (1024.0 0.25 -32.0 2.0 0.0)
(show (number->string .75 2) (number->string 255.5 16) (string->number "-.5e1")) ;=> ("0.11" "ff.8" -5.0)
(define (near? x y) (< (abs (- x y)) 1e-12))
(show (near? (log (exp 2)) 2) (near? (atan 1 -1) (* 3 (atan 1))) (near? (asin (sin .5)) .5)) ;=> (#t #t #t)
(show (near? (/ (log (expt 10 400)) (log 10)) 400) (exact->inexact (expt 10 400))) ;=> (#t +inf.0)

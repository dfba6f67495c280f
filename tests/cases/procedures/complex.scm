;;; R4RS 6.5: complex numbers, exact results, and the choices that the report leaves open.
;;; heavy
;;; outside: no, Guile has no exact complex numbers
(define (show . values) (write values) (newline))

(show 1+2i -1/2-1i +1i 1+2.i 1+0i 2@0 (* +i +i)) ;=> (1+2i -1/2-i +i 1.0+2.0i 1 2 -1)
(show (+ 1+2i 1-2i) (* 1+2i 3-4i) (/ 1+2i 3+4i) (/ 1e300+1e300i 4e300+4e300i)) ;=> (2 11+2i 11/25+2/25i 0.25+0.0i)
(show (real-part 1+2i) (imag-part 1.5) (magnitude 3+4i) (magnitude -3.+4i) (angle 2)) ;=> (1 0 5 5.0 0)
(show (sqrt -4) (sqrt -4.) (sqrt 3+4i) (sqrt -1-0.0i) (expt 1+i -2)) ;=> (+2i 0.0+2.0i 2+i 0.0-1.0i -1/2i)
(show (real? 1+0.0i) (= 1 1+0.0i) (zero? 0.0+0.0i) (exact? 1+i) (inexact->exact 1.5+2i)) ;=> (#f #t #t #t 3/2+2i)
(define (near? z w) (< (magnitude (- z w)) 1e-12))
(show (near? (exp (log -1)) -1) (near? (make-polar 2 (angle 1+i)) (* (sqrt 2) 1+i))) ;=> (#t #t)
(show (near? (sin 1+i) 1.2984575814159773+0.6349639147847361i) (near? (tan (atan 1+i)) 1+i)) ;=> (#t #t)
(show (near? (asin 2) 1.5707963267948966-1.3169578969248166i) (near? (cos (acos 1+i)) 1+i)) ;=> (#t #t)
(show (expt 8 2/3) (expt 4/9 -3/2) (exp 0) (expt 1.5 0) (near? (expt -8 1/3) (+ 1 (sqrt -3)))) ;=> (4 27/8 1 1.0 #t)
(show 1e21 1e7 12345000. (string->number "#b1.1") (string->number (number->string .1 3) 3)) ;=> (1e21 1e7 12345000.0 1.5 0.1)
(show (eqv? 0.0 -0.0) (let ((+i 1)) +i) (symbol? '-i) (string->number "-i")) ;=> (#t 1 #t -i)

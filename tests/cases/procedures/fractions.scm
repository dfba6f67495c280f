;;; R4RS 6.5: exact fractions.
(define (show . values) (write values) (newline))

(show (/ 6 4) (/ -6 -3) (/ 3 -9) (/ 5) 6/4 #x-a/c #e1.25) ;=> (3/2 2 -1/3 1/5 3/2 -5/6 5/4)
(show (+ 1/2 1/3) (- 1/2) (- 1/2 1/2) (* 2/3 3) (/ 1/2 1/4) (abs -1/2)) ;=> (5/6 -1/2 0 2 2 1/2)
(show (< 1/3 1/2 1) (= 1/2 2/4) (>= 1/3 1/2) (max 1/2 1/3) (positive? -1/2)) ;=> (#t #t #f 1/2 #f)
(show (map floor '(7/2 -7/2)) (map ceiling '(7/2 -7/2)) (map truncate '(7/2 -7/2))) ;=> ((3 -4) (4 -3) (3 -3))
(show (map round '(5/2 7/2 -5/2 -8/3 1/3))) ;=> ((2 4 -2 -3 0))
(show (numerator -6/4) (denominator -6/4) (rationalize 3/10 1/10) (rationalize -3/10 1/10)) ;=> (-3 2 1/3 -1/3)
(show (sqrt 1/4) (expt 2 -3) (expt -2/3 3) (expt 2/3 -2)) ;=> (1/2 1/8 -8/27 9/4)
(show (integer? 1/2) (rational? 1/2) (exact? 1/2) (eqv? 1/2 (/ 2 4)) (equal? '(1/2) '(1/3))) ;=> (#f #t #t #t #f)
(show (case (/ 2 4) ((1/3) 'third) ((1/2) 'half) (else 'other))) ;=> (half)
(show (number->string -5/3 2) (string->number "a/14" 16) (string->number "1/0")) ;=> ("-101/11" 1/2 #f)
(show (+ 1/100000000000 1/100000000000)) ;=> (1/50000000000)

;;; R4RS 6.5: integers beyond the fixnums of every host.
(define (show x) (write x) (newline))

(define (factorial n) (if (= n 0) 1 (* n (factorial (- n 1)))))
(show (factorial 30)) ;=> 265252859812191058636308480000000
(show (quotient (factorial 30) (factorial 28))) ;=> 870
(show (list (+ 16383 1) (- -16384 1) (- -16384) (* 128 128) (quotient -16384 -1))) ;=> (16384 -16385 16384 16384 16384)
(show (list (+ 536870911 1) (- -536870912 1) (abs -536870912))) ;=> (536870912 -536870913 536870912)
;; A result that fits is a fixnum again, and so can be an index.
(show (vector-ref '#(a b) (- (expt 10 20) 99999999999999999999))) ;=> b
(show (- (expt 2 64) (expt 2 64))) ;=> 0
(show (* -99999999999 99999999999)) ;=> -9999999999800000000001
(define big 123456789012345678901234567890)
(show (list (quotient big -987654321987) (remainder big -987654321987))) ;=> (-124999998748520313 645722545959)
(show (list (modulo (- big) 97) (modulo 5 (- big)) (quotient 5 big))) ;=> (45 -123456789012345678901234567885 0)
(show (list (< (- big) -1 1 big) (> big (- big 1)) (= big (+ big 0)) (<= big 5))) ;=> (#t #t #t #f)
(show (list (even? big) (odd? (+ big 1)) (zero? big) (negative? (- big)))) ;=> (#t #t #f #t)
(show (gcd (expt 6 20) (expt 10 15))) ;=> 32768
(show (sqrt 152415787532388367501905199875019052100)) ;=> 12345678901234567890
(show (number->string (expt 2 40) 16)) ;=> "10000000000"
(show (string->number "-10000000000000000000001")) ;=> -10000000000000000000001

; A random generator whose products need 62 bits.
(define (next x) (modulo (+ (* x 1103515245) 12345) 2147483648))
(define (go i x) (if (= i 0) x (go (- i 1) (next x))))
(display (go 500000 1))
(newline) ;=> 1711753697

; Multiplies, divides and prints large integers.
(define (factorial n) (if (= n 0) 1 (* n (factorial (- n 1)))))
(define big (factorial 5000))
(define (go i ok) (if (= i 0) ok (go (- i 1) (and ok (= (quotient (* big (+ big i)) big) (+ big i))))))
(display (string-length (number->string big)))
(display " ")
(display (go 40 #t))
(newline) ;=> 16326 #t

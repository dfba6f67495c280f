;;; In the manner of SICP's chapter 3: local state, and streams that are defined by themselves.
;;; heavy
(define (show . values) (write values) (newline))

(define (make-account balance)
  (lambda (message amount)
    (set! balance (if (eq? message 'interest) (* balance (+ 1 amount)) (+ balance amount)))
    balance))
(define account (make-account 100))
(let* ((first (account 'deposit 20)) (second (account 'interest 1/16)))
  (show first second)) ;=> (120 255/2)

(define (take s n) (if (= n 0) nil (cons (stream-car s) (take (stream-cdr s) (- n 1)))))
(define ones (cons-stream 1 ones))
(define integers (cons-stream 1 (stream-map + ones integers)))

(define (sieve s)
  (cons-stream (stream-car s)
               (sieve (stream-filter (lambda (n) (> (remainder n (stream-car s)) 0)) (stream-cdr s)))))
(show (take (sieve (stream-cdr integers)) 10)) ;=> ((2 3 5 7 11 13 17 19 23 29))

;; A power series is the stream of its coefficients.
(define (integrate series) (stream-map / series integers))
(define exponential (cons-stream 1 (integrate exponential)))
(define cosine (cons-stream 1 (stream-map - (integrate sine))))
(define sine (cons-stream 0 (integrate cosine)))
(show (take exponential 6) (take sine 6)) ;=> ((1 1 1/2 1/6 1/24 1/120) (0 1 0 -1/6 0 1/120))

(define (partial-sums s)
  (define sums (cons-stream (stream-car s) (stream-map + sums (stream-cdr s))))
  sums)
(define (pi-terms n) (cons-stream (/ 4. n) (stream-map - (pi-terms (+ n 2)))))

(define (accelerate s)
  (let ((a (stream-ref s 0)) (b (stream-ref s 1)) (c (stream-ref s 2)))
    (cons-stream (- c (/ (square (- c b)) (+ a (* -2 b) c))) (accelerate (stream-cdr s)))))
(show (take (accelerate (accelerate (partial-sums (pi-terms 1)))) 3)) ;=> ((3.142105263157895 3.1414502164502167 3.1416433239962656))

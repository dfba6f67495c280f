;;; In the manner of SICP's chapter 2: interval arithmetic, and lists as conventional interfaces.
;;; heavy
(define (show . values) (write values) (newline))

(define (spanning . ends) (cons (apply min ends) (apply max ends)))
(define lower car)
(define upper cdr)
(define (around centre percent) (spanning (* centre (- 1 (/ percent 100))) (* centre (+ 1 (/ percent 100)))))
(define (centre i) (/ (+ (lower i) (upper i)) 2))
(define (percent i) (* 100 (/ (- (upper i) (centre i)) (centre i))))

(define (add x y) (spanning (+ (lower x) (lower y)) (+ (upper x) (upper y))))
(define (multiply x y)
  (spanning (* (lower x) (lower y)) (* (lower x) (upper y)) (* (upper x) (lower y)) (* (upper x) (upper y))))
(define (invert x) (spanning (/ (lower x)) (/ (upper x))))

;; Two formulas for resistors in parallel. The one that names each resistor once gives the tighter bounds.
(define (parallel-by-product a b) (multiply (multiply a b) (invert (add a b))))
(define (parallel-by-inverses a b) (invert (add (invert a) (invert b))))

(show (parallel-by-product (around 6.8 10) (around 4.7 5))) ;=> ((2.201031010873943 . 3.4873689182805863))
(show (parallel-by-inverses (around 6.8 10) (around 4.7 5))) ;=> ((2.581558809636278 . 2.97332259363673))
(show (percent (parallel-by-inverses (around 68 10) (around 47 5)))) ;=> (107390/15227)

(define (horner x coefficients) (fold-right (lambda (a higher) (+ a (* x higher))) 0 coefficients))
(show (horner 1/2 '(1 3 0 5)) (fold-right / 1 '(1 2 3)) (fold-left / 1 '(1 2 3))) ;=> (25/8 3/2 1/6)
(show (reduce + 0 (map square (filter odd? (iota 10)))) (append (last-pair '(1 2)) nil)) ;=> (165 (2))

;;; In the manner of SICP's chapter 1: Newton's method, fixed points, sums and a test for primes.
;;; heavy
(define (show . values) (write values) (newline))
(define (average a b) (/ (+ a b) 2))

(define (fixed-point f guess)
  (let ((next (f guess)))
    (if (< (abs (- next guess)) 1e-6) next (fixed-point f next))))

(define (derivative g)
  (lambda (x) (/ (- (g (+ x 1e-5)) (g x)) 1e-5)))

(define (newton g guess)
  (fixed-point (lambda (x) (- x (/ (g x) ((derivative g) x)))) guess))

(define (root x)
  (fixed-point (lambda (y) (average y (/ x y))) 1.0))

(show (root 2) (root 9)) ;=> (1.414213562373095 3.0)
(show (newton (lambda (y) (- (cube y) 27)) 2.)) ;=> (3.0)

;; With an exact guess, every step is exact.
(show (fixed-point (lambda (y) (average y (/ 2 y))) 1)) ;=> (886731088897/627013566048)

(define (sum term a next b)
  (if (> a b) 0 (+ (term a) (sum term (next a) next b))))

(define (simpson f a b n)
  (define h (/ (- b a) n))
  (define (weight k) (cond ((or (= k 0) (= k n)) 1) ((odd? k) 4) (else 2)))
  (* (/ h 3) (sum (lambda (k) (* (weight k) (f (+ a (* k h))))) 0 inc n)))

(show (simpson cube 0 1 10) (* 8 (sum (lambda (k) (/ 1. (* k (+ k 2)))) 1 (lambda (k) (+ k 4)) 100))) ;=> (1/4 3.1215946525910105)

(define (power-modulo base exponent m)
  (cond ((= exponent 0) 1)
        ((even? exponent) (remainder (square (power-modulo base (/ exponent 2) m)) m))
        (else (remainder (* base (power-modulo base (dec exponent) m)) m))))

(define (passes-fermat? n times)
  (or (= times 0)
      (let ((a (inc (random (dec n)))))
        (and (= (power-modulo a n n) a) (passes-fermat? n (dec times))))))

;; 561 is no prime, but it fools the test every time.
(show (passes-fermat? 1009 3) (passes-fermat? 561 3)) ;=> (#t #t)

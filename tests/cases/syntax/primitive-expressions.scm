;;; R4RS 4.1 and 5.2: quotation, procedures, conditionals, assignment and definitions.
(define (show x) (write x) (newline))

(show '(a "b" #\c 4 #(5) . #t)) ;=> (a "b" #\c 4 #(5) . #t)
(show (car ''a)) ;=> quote
(show (eq? 'Hello 'hELLO)) ;=> #t
(show ((lambda all all))) ;=> ()
(show ((lambda (a b . rest) (list rest b a)) 1 2 3 4)) ;=> ((3 4) 2 1)
(show ((if #f - *) 6 7)) ;=> 42
(show (list (if '() 'yes 'no) (if 0 'yes 'no) (if #f 'yes 'no))) ;=> (yes yes no)

(define (make-counter)
  (let ((count 0))
    (lambda () (set! count (+ count 1)) count)))
(define one (make-counter))
(define other (make-counter))
(one)
(one)
(show (let* ((a (one)) (b (other))) (list a b))) ;=> (3 1)

;; Two closures share a parameter that is assigned.
(define (make-box value)
  (cons (lambda () value) (lambda (new) (set! value new))))
(define box (make-box 'old))
((cdr box) 'new)
(show ((car box))) ;=> new

(define (parity n)
  (define (even n) (if (= n 0) 'even (odd (- n 1))))
  (define (odd n) (if (= n 0) 'odd (even (- n 1))))
  (even n))
(show (parity 7)) ;=> odd

(define (spliced x)
  (begin (define a (+ x 1)) (begin (define (b) (* a 2))))
  (b))
(show (spliced 4)) ;=> 10

(define shadowed 'outer)
(show (let () (define shadowed 'inner) shadowed)) ;=> inner
(show shadowed) ;=> outer

(define (forward) (defined-later 2))
(define (defined-later n) (* n n))
(show (forward)) ;=> 4

(show ((((lambda (a) (lambda (b) (lambda (c) (list a b c)))) 1) 2) 3)) ;=> (1 2 3)

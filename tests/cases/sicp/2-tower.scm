;;; In the manner of SICP's section 2.5: generic arithmetic on a tower of tagged types, with its own `raise`.
;;; heavy
(define (show . values) (write values) (newline))

(define operations (make-equal-hash-table))
(define (put operation type procedure) (hash-table-set! operations (list operation type) procedure))
(define (get operation type) (hash-table-ref/default operations (list operation type) false))

(define tower '(integer rational real complex))
(define (height x) (- (length tower) (length (memq (car x) tower))))

(define (apply-generic operation a b)
  (cond ((< (height a) (height b)) (apply-generic operation (raise a) b))
        ((> (height a) (height b)) (apply-generic operation a (raise b)))
        (else (drop (cons (car a) ((get operation (car a)) (cdr a) (cdr b)))))))

(define (raise x) ((get 'raise (car x)) (cdr x)))
(define (drop x)
  (let ((lower ((get 'project (car x)) (cdr x))))
    (if lower (drop lower) x)))

(define (ratio n d) (let ((g (gcd n d))) (cons (/ n g) (/ d g))))

(put 'add 'integer +)
(put 'multiply 'integer *)
(put 'raise 'integer (lambda (n) (cons 'rational (ratio n 1))))
(put 'project 'integer (lambda (n) false))

(put 'add 'rational (lambda (a b) (ratio (+ (* (car a) (cdr b)) (* (car b) (cdr a))) (* (cdr a) (cdr b)))))
(put 'multiply 'rational (lambda (a b) (ratio (* (car a) (car b)) (* (cdr a) (cdr b)))))
(put 'raise 'rational (lambda (r) (cons 'real (exact->inexact (/ (car r) (cdr r))))))
(put 'project 'rational (lambda (r) (and (= (cdr r) 1) (cons 'integer (car r)))))

(put 'add 'real +)
(put 'multiply 'real *)
(put 'raise 'real (lambda (x) (list 'complex x 0.)))
(put 'project 'real
     (lambda (x)
       (let ((exact (inexact->exact x)))
         (and (< (denominator exact) 100) (cons 'rational (ratio (numerator exact) (denominator exact)))))))

(define (on-parts operation)
  (lambda (a b)
    (let ((z (operation (apply make-rectangular a) (apply make-rectangular b))))
      (list (real-part z) (imag-part z)))))

(put 'add 'complex (on-parts +))
(put 'multiply 'complex (on-parts *))
(put 'project 'complex (lambda (z) (and (zero? (cadr z)) (cons 'real (car z)))))

(show (apply-generic 'add '(rational 1 . 3) '(rational 2 . 3))) ;=> ((integer . 1))
(show (apply-generic 'add '(integer . 2) '(real . 0.75))) ;=> ((rational 11 . 4))
(show (apply-generic 'multiply '(rational 1 . 3) '(real . 0.1))) ;=> ((real . 0.03333333333333333))
(show (apply-generic 'add '(complex 1.5 2.) '(rational 1 . 4))) ;=> ((complex 1.75 2.0))
(show (apply-generic 'multiply '(complex 3. 4.) '(complex 3. -4.))) ;=> ((integer . 25))
(show (magnitude (make-rectangular 3. 4.))) ;=> (5.0)

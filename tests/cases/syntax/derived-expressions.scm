;;; R4RS 4.2: derived expressions.
(define (show x) (write x) (newline))

(show (cond (#f 1) ((memv 2 '(1 2 3))) (else 3))) ;=> (2 3)
(show (cond ((assv 2 '((1 . a) (2 . b))) => cdr) (else 'none))) ;=> b
(show (cond (#f 1) (else 2 3))) ;=> 3
(define (kind x)
  (case x
    ((1 2) 'small)
    ((#\a) 'letter)
    ((100000000000) 'huge)
    ((a ()) 'other)
    (else 'unknown)))
(show (map kind (list 2 #\a (* 100000 1000000) '() "a"))) ;=> (small letter huge other unknown)
(show (list (and) (and 1) (and 1 #f 2) (and 1 2))) ;=> (#t 1 #f 2)
(show (list (or) (or #f) (or #f 2 (car '())))) ;=> (#f #f 2)

(show (let ((x 1)) (let ((x 2) (y x)) (list x y)))) ;=> (2 1)
(show (let* ((x 1) (x (+ x 1)) (y (* x 10))) (list x y))) ;=> (2 20)
(show (+ 1 (let ((a 2) (b 3)) (* a b)) (let* () 4))) ;=> 11
(show (letrec ((up (lambda (n) (if (< n 3) (down (+ n 2)) n)))
               (down (lambda (n) (up (- n 1)))))
        (up 0))) ;=> 3
(show (let loop ((i 0) (seen '())) (if (= i 3) seen (loop (+ i 1) (cons i seen))))) ;=> (2 1 0)
(show (let ((loop 5)) (let loop ((n loop)) n))) ;=> 5

(show (do ((i 0 (+ i 1)) (fixed 'k) (seen '() (cons i seen))) ((= i 2) 'ignored (cons fixed seen)))) ;=> (k 1 0)
;; Each turn of a loop binds new variables.
(show (map (lambda (thunk) (thunk))
           (do ((i 0 (+ i 1)) (thunks '() (cons (lambda () i) thunks))) ((= i 3) thunks)))) ;=> (2 1 0)

(define runs 0)
(define promise (delay (begin (set! runs (+ runs 1)) 'value)))
(show runs) ;=> 0
(force promise)
(show (force promise)) ;=> value
(show runs) ;=> 1
(define (from n) (cons n (delay (from (+ n 1)))))
(show (car (force (cdr (force (cdr (from 5))))))) ;=> 7

(define x 5)
(define xs '(1 2))
(show `(x ,x ,@xs end)) ;=> (x 5 1 2 end)
(show `(,@xs . ,x)) ;=> (1 2 . 5)
(show `#(a ,x ,@xs)) ;=> #(a 5 1 2)
(show `(,@'() ,@xs)) ;=> (1 2)
(show (equal? `(a `(b ,(c ,x ,@xs))) '(a `(b ,(c 5 1 2))))) ;=> #t
(show (equal? `(1 `,@,x) '(1 `,@5))) ;=> #t

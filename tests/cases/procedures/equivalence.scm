;;; R4RS 6.1 and 6.2: booleans, types and equivalence.
(define (show x) (write x) (newline))

(define samples (list #f #\a '() 1 100000000000 '(1) car "s" 's '#(1)))
(define (which type?) (map (lambda (x) (if (type? x) 1 0)) samples))
(show (which boolean?)) ;=> (1 0 0 0 0 0 0 0 0 0)
(show (which not)) ;=> (1 0 0 0 0 0 0 0 0 0)
(show (which char?)) ;=> (0 1 0 0 0 0 0 0 0 0)
(show (which null?)) ;=> (0 0 1 0 0 0 0 0 0 0)
(show (which integer?)) ;=> (0 0 0 1 1 0 0 0 0 0)
(show (which pair?)) ;=> (0 0 0 0 0 1 0 0 0 0)
(show (which list?)) ;=> (0 0 1 0 0 1 0 0 0 0)
(show (which procedure?)) ;=> (0 0 0 0 0 0 1 0 0 0)
(show (which string?)) ;=> (0 0 0 0 0 0 0 1 0 0)
(show (which symbol?)) ;=> (0 0 0 0 0 0 0 0 1 0)
(show (which vector?)) ;=> (0 0 0 0 0 0 0 0 0 1)

(show (list (eq? car car) (eq? '() '()) (eq? (list 1) (list 1)))) ;=> (#t #t #f)
(show (list (eqv? #\a (string-ref "a" 0)) (eqv? #\a #\b) (eqv? #\a 97))) ;=> (#t #f #f)
(show (list (eqv? (expt 10 20) (expt 100 10)) (eqv? (expt 10 20) (- (expt 10 20))))) ;=> (#t #f)
(show (list (eqv? (string #\a) (string #\a)) (eqv? (vector 1) (vector 1)))) ;=> (#f #f)
(show (equal? (list 1 (vector "a" #\b) (expt 2 70)) '(1 #("a" #\b) 1180591620717411303424))) ;=> #t
(show (list (equal? "ab" "abc") (equal? '#(97) "a") (equal? '(1 2) '(1 2 3)) (equal? '(1) 1))) ;=> (#f #f #f #f)

;;; The appendix of R4RS: syntax-rules.
(define (show x) (write x) (newline))

(define-syntax swap!
  (syntax-rules ()
    ((_ a b) (let ((tmp a)) (set! a b) (set! b tmp)))))
(show (let ((tmp 1) (other 2)) (swap! tmp other) (list tmp other))) ;=> (2 1)

(define-syntax either
  (syntax-rules ()
    ((_) #f)
    ((_ e) e)
    ((_ e rest ...) (let ((t e)) (if t t (either rest ...))))))
(show (let ((t 5) (if list) (let 0)) (either #f t))) ;=> 5

(define-syntax for
  (syntax-rules (in from)
    ((_ x in items body ...) (map (lambda (x) body ...) items))
    ((_ x from n body ...) (let ((x n)) body ...))
    ((_ . anything) 'no-match)))
(show (for y in '(1 2) (* y y))) ;=> (1 4)
(show (for y from 3 y)) ;=> 3
(show (let ((in 0)) (for y in '(1 2) y))) ;=> no-match

(define-syntax table
  (syntax-rules ()
    ((_ (key value ...) ...) '((key ...) (value ... key) ...))))
(show (table (a 1 2) (b) (c 3))) ;=> ((a b c) (1 2 a) (b) (3 c))

(define-syntax each-with
  (syntax-rules ()
    ((_ fixed (x ...)) '((fixed x) ...))))
(show (each-with k (1 2))) ;=> ((k 1) (k 2))

(define-syntax whole-column
  (syntax-rules ()
    ((_ (a b) ...) '((a b ...) ...))))
(show (whole-column (x 1) (y 2))) ;=> ((x 1 2) (y 1 2))

(define-syntax shapes
  (syntax-rules ()
    ((_ #(a b ...)) '#(b ... a new))
    ((_ "text" 1 #\c) 'data)
    ((_ a ... last) '(last a ...))))
(show (list (shapes #(1 2 3)) (shapes "text" 1 #\c) (shapes 1 2 3))) ;=> (#(2 3 1 new) data (3 1 2))

(show (let ((x 'outer))
        (let-syntax ((get (syntax-rules () ((_) x))))
          (let ((x 'inner)) (get))))) ;=> outer
(show (let ((f (lambda () 'procedure)))
        (let-syntax ((f (syntax-rules () ((_) 'macro)))
                     (g (syntax-rules () ((_) (f)))))
          (list (f) (g))))) ;=> (macro procedure)
(show (letrec-syntax ((ev? (syntax-rules () ((_) #t) ((_ a b ...) (od? b ...))))
                      (od? (syntax-rules () ((_) #f) ((_ a b ...) (ev? b ...)))))
        (list (ev? 1 2) (ev? 1 2 3)))) ;=> (#t #f)

(define-syntax define-both
  (syntax-rules ()
    ((_ a b value) (begin (define a value) (define b a)))))
(define-both p q 7)
(show (list p q)) ;=> (7 7)
(show (let () (define-both p q 8) (+ p q))) ;=> 16

(define-syntax define-lister
  (syntax-rules ()
    ((_ name tag) (define-syntax name (syntax-rules () ((_ x (... ...)) (list 'tag x (... ...))))))))
(define-lister numbers n)
(show (numbers 1 2)) ;=> (n 1 2)

(define (local-macro x)
  (define-syntax twice (syntax-rules () ((_ e) (begin e e))))
  (twice (set! x (* x 2)))
  x)
(show (local-macro 3)) ;=> 12

(define-syntax classify
  (syntax-rules ()
    ((_ e) (case e ((a) `(is ,e)) (else (cond ((assq e '((b . 1))) => cdr) (else 'none)))))))
(show (let ((else #f)) (list (classify 'a) (classify 'b) (classify 'c)))) ;=> ((is a) 1 none)

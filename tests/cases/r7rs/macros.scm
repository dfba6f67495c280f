;;; R7RS 4.3: syntax-rules.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(define-syntax be-like-begin
  (syntax-rules ()
    ((_ name) (define-syntax name (syntax-rules () ((_ e (... ...)) (begin e (... ...))))))))
(be-like-begin sequence)
(define-syntax be-like-list
  (syntax-rules ()
    ((_ name) (define-syntax name (... (syntax-rules () ((_ e ...) (list e ...))))))))
(be-like-list gather)
(define-syntax own-ellipsis (syntax-rules dots () ((_ e dots) '(e dots ...))))
(show (sequence 1 2 3) (gather 1 2) (own-ellipsis 1 2))
;=> (3 (1 2) (1 2 ...))

(define-syntax ends (syntax-rules () ((_ a b ... c d) '(a (b ...) c d))))
(define-syntax dotted (syntax-rules () ((_ (a ... . rest)) '((a ...) rest))))
(define-syntax in-vector (syntax-rules () ((_ #(a b ... c)) '#(c a (b ...)))))
(define-syntax flatten (syntax-rules () ((_ (a ...) ...) '(a ... ... end))))
(show (ends 1 2 3) (ends 1 2 3 4 5) (dotted (1 2 . 3)) (dotted (1)) (in-vector #(1 2 3 4)) (flatten (1 2) () (3)))
;=> ((1 () 2 3) (1 (2 3) 4 5) ((1 2) 3) ((1) ()) #(4 1 (2 3)) (1 2 3 end))

(define-syntax count (syntax-rules () ((_) 0) ((_ _) 1) ((_ _ _) '_) ((_ . _) 'many)))
(define-syntax underscores (syntax-rules (_) ((m _) 'yes) ((m x) 'no)))
(show (count) (count a) (count a b) (count a b c) (underscores _) (underscores a))
;=> (0 1 _ many yes no)

(define-syntax my-or
  (syntax-rules () ((_) #f) ((_ e) e) ((_ e r ...) (let ((t e)) (if t t (my-or r ...))))))
(show (let ((t 5) (if list) (let 'shadowed)) (my-or #f t)))
;=> (5)
(show (let ((x 'outer)) (let-syntax ((m (syntax-rules () ((_) x)))) (let ((x 'inner)) (m)))))
;=> (outer)

(define-syntax for (syntax-rules (in) ((_ x in items body) (map (lambda (x) body) items)) ((_ . other) 'no)))
(show (for x in '(1 2) (* x x)) (let ((in 1)) (for x in '(1 2) x)))
;=> ((1 4) no)

(show (let ()
        (define-syntax later (syntax-rules () ((_) (defined-later))))
        (define (call) (later))
        (define (defined-later) 42)
        (call)))
;=> (42)

;;; Malformed expressions.
;;; kind: session
() ;=> error: bad syntax: ()
(car . 1) ;=> error: bad syntax: (car . 1)
(if) ;=> error: bad syntax: (if)
(if 1 2 3 4) ;=> error: bad syntax: (if 1 2 3 4)
(quote 1 2) ;=> error: bad syntax: (quote 1 2)
(set! 1 2) ;=> error: bad syntax: (set! 1 2)
(lambda (x)) ;=> error: bad syntax: (lambda (x))
(lambda (x 1) x) ;=> error: bad syntax, not a name: 1
(lambda (x . x) x) ;=> error: bad syntax, bound twice: x
(lambda () (define x 1)) ;=> error: bad syntax, no expression ends the body: ((define x 1))
(lambda () (if 1 (define x 1))) ;=> error: bad syntax, misplaced definition: x
(define) ;=> error: bad syntax: (define)
(define x 1 2) ;=> error: bad syntax: (define x 1 2)
(define (1) 2) ;=> error: bad syntax: (define (1) 2)
(let ((x)) x) ;=> error: bad syntax: (let ((x)) x)
(let loop) ;=> error: bad syntax: (let loop)
(let* (x) x) ;=> error: bad syntax: (let* (x) x)
(letrec ((x 1) (x 2)) x) ;=> error: bad syntax, bound twice: x
(do ((i 0 1 2)) (#t)) ;=> error: bad syntax: (do ((i 0 1 2)) (#t))
(cond 1) ;=> error: bad syntax: (cond 1)
(cond (else 1) (#t 2)) ;=> error: bad syntax: (else 1)
(cond (1 => car cdr)) ;=> error: bad syntax: (=> car cdr)
(case 1 (1 2)) ;=> error: bad syntax: (1 2)
`,@x ;=> error: bad syntax: (unquote-splicing x)
(list if) ;=> error: bad syntax, keyword used as a variable: if
(define-syntax m 1) ;=> error: bad syntax: 1
(define-syntax m (syntax-rules () ((_ a) (if)) ((_ a b ...) b) ((_) (1 ...))))
(m 1) ;=> error: bad syntax: (if)
(m 1 2) ;=> error: bad syntax, ellipsis does not match: b
(m) ;=> error: bad syntax, ellipsis does not match: (1 ...)
(m . 1) ;=> error: bad syntax, no rule matches: (m . 1)
(define-syntax zip (syntax-rules () ((_ (a ...) (b ...)) '((a b) ...))))
(zip (1 2) (3)) ;=> error: bad syntax, ellipsis does not match: (quote ((a b) ...))
(define-syntax spread (syntax-rules () ((_ (a b ...) ...) '(((a b) ...) ...))))
(spread (1 2 3) (4 5)) ;=> (((1 2) (1 3)) ((4 5)))
(let () . 1) ;=> error: bad syntax: (let () . 1)
(define-syntax two (syntax-rules () ((_ p ... q ...) 0))) ;=> error: bad syntax, misplaced ellipsis in: (_ p ... q ...)
(define-syntax twice (syntax-rules () ((_ p p) 0))) ;=> error: bad syntax, bound twice: p
(list when) ;=> error: bad syntax, keyword used as a variable: when

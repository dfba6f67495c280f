;;; R4RS 6.3: pairs.

(define-integrable (cons a b) (%cons a b))
(define-integrable (car pair) (%car pair))
(define-integrable (cdr pair) (%cdr pair))
(define-integrable (set-car! pair x) (%set-car! pair x))
(define-integrable (set-cdr! pair x) (%set-cdr! pair x))

;; The common compositions are spelt out for speed.
(define (caar x) (if (and (pair? x) (pair? (car x))) (car (car x)) (%follow 'caar '(car car) x)))
(define (cadr x) (if (and (pair? x) (pair? (cdr x))) (car (cdr x)) (%follow 'cadr '(cdr car) x)))
(define (cdar x) (if (and (pair? x) (pair? (car x))) (cdr (car x)) (%follow 'cdar '(car cdr) x)))
(define (cddr x) (if (and (pair? x) (pair? (cdr x))) (cdr (cdr x)) (%follow 'cddr '(cdr cdr) x)))

(define-integrable (%three-pairs? x) (and (pair? x) (pair? (cdr x)) (pair? (cdr (cdr x)))))
(define (caddr x) (if (%three-pairs? x) (car (cdr (cdr x))) (%follow 'caddr '(cdr cdr car) x)))
(define (cdddr x) (if (%three-pairs? x) (cdr (cdr (cdr x))) (%follow 'cdddr '(cdr cdr cdr) x)))

;; Takes the steps of a path in turn.
(define (%follow who path x)
  (cond ((null? path) x)
        ((pair? x) (%follow who (cdr path) (if (eq? (car path) 'car) (car x) (cdr x))))
        (else (%pair who x))))

(define (caaar x) (%follow 'caaar '(car car car) x))
(define (caadr x) (%follow 'caadr '(cdr car car) x))
(define (cadar x) (%follow 'cadar '(car cdr car) x))
(define (cdaar x) (%follow 'cdaar '(car car cdr) x))
(define (cdadr x) (%follow 'cdadr '(cdr car cdr) x))
(define (cddar x) (%follow 'cddar '(car cdr cdr) x))

(define (caaaar x) (%follow 'caaaar '(car car car car) x))
(define (caaadr x) (%follow 'caaadr '(cdr car car car) x))
(define (caadar x) (%follow 'caadar '(car cdr car car) x))
(define (caaddr x) (%follow 'caaddr '(cdr cdr car car) x))
(define (cadaar x) (%follow 'cadaar '(car car cdr car) x))
(define (cadadr x) (%follow 'cadadr '(cdr car cdr car) x))
(define (caddar x) (%follow 'caddar '(car cdr cdr car) x))
(define (cadddr x) (%follow 'cadddr '(cdr cdr cdr car) x))
(define (cdaaar x) (%follow 'cdaaar '(car car car cdr) x))
(define (cdaadr x) (%follow 'cdaadr '(cdr car car cdr) x))
(define (cdadar x) (%follow 'cdadar '(car cdr car cdr) x))
(define (cdaddr x) (%follow 'cdaddr '(cdr cdr car cdr) x))
(define (cddaar x) (%follow 'cddaar '(car car cdr cdr) x))
(define (cddadr x) (%follow 'cddadr '(cdr car cdr cdr) x))
(define (cdddar x) (%follow 'cdddar '(car cdr cdr cdr) x))
(define (cddddr x) (%follow 'cddddr '(cdr cdr cdr cdr) x))

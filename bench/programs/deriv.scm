;;; Symbolic differentiation: symbols, map and short-lived lists.

(define (derivative formula)
  (if (pair? formula)
      (case (car formula)
        ((+ -) (cons (car formula) (map derivative (cdr formula))))
        ((*) (product-rule (cadr formula) (caddr formula)))
        ((/) (quotient-rule (cadr formula) (caddr formula))))
      (if (eq? formula 'x) 1 0)))

(define (product-rule u v)
  `(+ (* ,(derivative u) ,v) (* ,u ,(derivative v))))

(define (quotient-rule u v)
  `(/ (- (* ,(derivative u) ,v) (* ,u ,(derivative v))) (* ,v ,v)))

(define formula '(+ (* 3 (* x x)) (/ a x) (- (* b x) 5)))

(define (leaves tree)
  (cond ((pair? tree) (+ (leaves (car tree)) (leaves (cdr tree))))
        ((null? tree) 0)
        (else 1)))

(do ((round 0 (+ round 1))) ((= round 1000)) (derivative (derivative formula)))
(display (leaves (derivative (derivative formula)))) ;=> 104
(newline)

;;; What SRFI 27, 39 and 64 cannot say in R7RS.

;; Its value lies in the car of a pair, so that a call with one argument can change it.
(define (%settable-parameter value converter)
  (define (box value) (list (converter value)))
  (define default (box value))
  (define (parameter . arguments)
    (cond ((null? arguments) (car (%call-parameter parameter '() default box)))
          ((or (pair? (cdr arguments)) (eq? (car arguments) %converter-request))
           (%call-parameter parameter arguments default box))
          (else (set-car! (%call-parameter parameter '() default box) (converter (car arguments))))))
  parameter)

;; An integer that is not negative, and is seldom the same in two runs.
(define (%time-for-seed)
  (cond-expand
   ((host hack) (abs (peek %timer)))
   (else (current-jiffy))))

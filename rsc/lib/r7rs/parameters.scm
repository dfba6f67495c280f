;;; R7RS 4.2.6: parameters.

(define (%parameterize bindings thunk)
  (%with-dynamic-bindings (%reverse-onto bindings %dynamic-bindings) thunk))

;; A parameter is its own key. It gives its converter when it is called with this request.
(define %converter-request (cons #f #f))

(define (%call-parameter parameter arguments default converter)
  (cond ((null? arguments) (%dynamic-value parameter default))
        ((eq? (car arguments) %converter-request) (cons %converter-request converter))
        (else (%wrong-argument-count parameter (length arguments)))))

(define (make-parameter value . converter)
  (let* ((converter (%procedure 'make-parameter (%optional 'make-parameter converter values)))
         (default (converter value)))
    (define (parameter . arguments)
      (%call-parameter parameter arguments default converter))
    parameter))

(define (%parameter-binding parameter value)
  (let ((answer (and (procedure? parameter) (parameter %converter-request))))
    (%check (and (pair? answer) (eq? (car answer) %converter-request))
            'parameterize "not a parameter" parameter)
    (cons parameter ((cdr answer) value))))

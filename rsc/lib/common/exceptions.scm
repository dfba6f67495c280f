;;; R7RS 6.11: exceptions.
;;;
;;;   error object   [(who message colon? . irritants), R7RS's `file` or `read`, or #f, 15]
;;;
;;; The parts are those that %raise prints, so an error that nothing handles reads as it always does.
;;; While there is a handler, every error of the library and of the VM comes through here.

(define (%raise-error kind parts)
  (raise (##rib parts kind %error-object-tag)))

;; Returns only if there is no handler.
(define (%offer-to-handlers who message colon? irritants)
  (if (pair? (%handlers)) (%raise-error #f (cons who (cons message (cons colon? irritants))))))

(define (%error-parts who x)
  (%check (error-object? x) who "not an error object" x)
  (##field0 x))

(define (error-object-message x)
  (let* ((parts (%error-parts 'error-object-message x))
         (who (car parts)))
    (if who
        (string-append (if (symbol? who) (%symbol-name who) who) (%text->string (%text ": ")) (cadr parts))
        (cadr parts))))

(define (error-object-irritants x)
  (cdr (cddr (%error-parts 'error-object-irritants x))))

;;; Handlers

;; The list of handlers, innermost first, is bound to this in the dynamic environment.
(define %handlers-key 0)

(define (%handlers) (%dynamic-value %handlers-key '()))

(define (%with-handlers handlers thunk)
  (use-feature exception-handlers)
  (%with-dynamic-bindings (cons (cons %handlers-key handlers) %dynamic-bindings) thunk))

(define (with-exception-handler handler thunk)
  (%with-handlers (cons (%procedure 'with-exception-handler handler) (%handlers))
                  (%procedure 'with-exception-handler thunk)))

;; Calls the innermost handler, and then `returned` with its result, both under the outer handlers.
(define (%handle condition returned)
  (let ((handlers (%handlers)))
    (if (null? handlers)
        (%report condition)
        (%with-handlers (cdr handlers) (lambda () (returned ((car handlers) condition)))))))

(define (raise-continuable condition)
  (%handle condition (lambda (result) result)))

(define (raise condition)
  (%handle condition
           (lambda (result) (%error 'raise (%text "the handler returned, from") condition))))

;; (who message colon? . irritants) for any condition.
(define (%condition-parts condition)
  (if (error-object? condition)
      (##field0 condition)
      (list #f (%text->string (%text "uncaught exception")) #t condition)))

;; Prints the condition as an error, and ends the program or goes back to the prompt.
(define (%report condition)
  (let ((parts (%condition-parts condition)))
    (%raise (car parts) (cadr parts) (car (cddr parts)) (cdr (cddr parts)))))

;; `choose` takes the condition and a thunk that raises it again where it was first raised.
(define (%guard body choose)
  ((call/cc
    (lambda (leave)
      (let ((result
             (with-exception-handler
              (lambda (condition)
                ((call/cc
                  (lambda (come-back)
                    (leave (lambda ()
                             (choose condition
                                     (lambda () (come-back (lambda () (raise-continuable condition)))))))))))
              body)))
        (lambda () result))))))

;;; R7RS 6.11: exceptions.
;;;
;;;   error object   [(who message colon? . irritants), `file`, `read` or #f, 15]
;;;
;;; The parts are those that R4RS's %raise prints, so an error that nothing handles reads the same
;;; under both libraries. Every error of the library and of the VM comes through here.

(define (%raise-error kind parts)
  (raise (##rib parts kind %error-object-tag)))

(define-override (%raise who message colon? irritants)
  (%raise-error #f (cons who (cons message (cons colon? irritants)))))

(define (%error-of-kind kind who message irritant)
  (%raise-error kind (list who (%text->string message) #t irritant)))

(define-integrable (%file-error who message name) (%error-of-kind 'file who message name))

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

(define (file-error? x) (and (error-object? x) (eq? (##field1 x) 'file)))
(define (read-error? x) (and (error-object? x) (eq? (##field1 x) 'read)))

;;; Handlers

;; The list of handlers, innermost first, is bound to this in the dynamic environment.
(define %handlers-key (cons #f #f))

(define (%with-handlers handlers thunk)
  (%with-dynamic-bindings (cons (cons %handlers-key handlers) %dynamic-bindings) thunk))

(define (with-exception-handler handler thunk)
  (%with-handlers (cons (%procedure 'with-exception-handler handler) (%dynamic-value %handlers-key '()))
                  (%procedure 'with-exception-handler thunk)))

;; Calls the innermost handler, and then `returned` with its result, both under the outer handlers.
(define (%handle condition returned)
  (let ((handlers (%dynamic-value %handlers-key '())))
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
    (%r4rs/%raise (car parts) (cadr parts) (car (cddr parts)) (cdr (cddr parts)))))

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

;;; These two can strike in the middle of anything.

(define-override (%out-of-memory)
  (%restore-tags!)
  (%r4rs/%out-of-memory))

;; No handler sees Ctrl-C, or it could not break a loop that has a guard in it.
(define-override (%interrupted)
  (%restore-tags!)
  (set! %dynamic-bindings '())
  (%r4rs/%interrupted))

;;; R7RS 4.2 and 5: the derived syntax that is not in common/syntax.scm.

(%define-shared-syntax %derived-syntax

  ;;; Multiple values

  (define-values
   (syntax-rules ()
     ((_ (name ...) expression) (%define-values (name ...) (name ...) expression))
     ((_ (name ... . rest) expression) (%define-values (name ... . rest) (name ... rest) expression))))

  (%define-values
   (syntax-rules ()
     ((_ formals (name ...) expression)
      (begin (define results
               (list (call-with-values (lambda () expression) (lambda formals (list name ...)))))
             (define name (%take-result! results)) ...))))

  ;;; Promises and the dynamic environment

  (delay-force
   (syntax-rules ()
     ((_ expression) (%lazy (lambda () expression)))))

  (delay
   (syntax-rules ()
     ((_ expression) (%lazy (lambda () (%eager expression))))))

  (parameterize
   (syntax-rules ()
     ((_ ((parameter value) ...) . body)
      (%parameterize (list (%parameter-binding parameter value) ...) (lambda () . body))))))

;; For define-values: takes the next result from the list in the car of `results`.
(define (%take-result! results)
  (let ((rest (car results)))
    (set-car! results (cdr rest))
    (car rest)))

;; What the macros of both files call. eval sees no other private names.
(define-syntax %with-names
  (syntax-rules ()
    ((_ name ...) (cons '(name ...) (list name ...)))))

(define (%derived-syntax-helpers)
  (%with-names %take-result! %case-lambda %lazy %eager %parameterize %parameter-binding %guard
               %make-record-type %make-record %record-of? %record-accessor %record-modifier))

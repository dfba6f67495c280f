;;; R7RS 4.2 and 5.5: derived syntax, for the compiler and for R7RS's eval.
;;; R4RS's eval has to fit the Hack machine, so it has the smaller textbook/forms.scm instead.

;; Defines the macros for the compiler, and `table` as their quoted source for eval.
(define-syntax %define-shared-syntax
  (syntax-rules ()
    ((_ table (name transformer) ...)
     (begin (define-syntax name transformer) ...
            (define table '((name transformer) ...))))))

(%define-shared-syntax %common-syntax

  ;;; Multiple values

  (let*-values
   (syntax-rules ()
     ((_ () . body) (let () . body))
     ((_ ((formals expression) . rest) . body)
      (call-with-values (lambda () expression) (lambda formals (let*-values rest . body))))))

  ;; Each thunk is made outside all the bindings.
  (let-values
   (syntax-rules ()
     ((_ bindings . body) (%let-values bindings () body))))

  (%let-values
   (syntax-rules ()
     ((_ () (binding ...) body) (let*-values (binding ...) . body))
     ((_ ((formals expression) . rest) (binding ...) body)
      (let ((thunk (lambda () expression)))
        (%let-values rest (binding ... (formals (thunk))) body)))))

  ;;; Procedures and exceptions

  (case-lambda
   (syntax-rules ()
     ((_ (formals . body) ...)
      (%case-lambda (list (cons (%arity formals) (lambda formals . body)) ...)))))

  ;; The formals, less their names: a list of so many elements, which ends in #t if more may follow.
  (%arity
   (syntax-rules ()
     ((_ ()) '())
     ((_ (first . rest)) (cons #f (%arity rest)))
     ((_ rest) #t)))

  (guard
   (syntax-rules (else)
     ((_ (condition clause ... (else . last)) . body)
      (%guard (lambda () . body) (lambda (condition reraise) (cond clause ... (else . last)))))
     ((_ (condition clause ...) . body)
      (%guard (lambda () . body) (lambda (condition reraise) (cond clause ... (else (reraise))))))))

  ;;; Records

  ;; The type has a private name too, as a field or the constructor may have its public one.
  (define-record-type
   (syntax-rules ()
     ((_ name constructor predicate (field . procedures) ...)
      (begin (define %type (%make-record-type 'name '(field ...) 'constructor))
             (%define-constructor %type name constructor field ...)
             (%define-predicate %type predicate)
             (%define-fields %type 0 procedures ...)))))

  ;; The arguments shadow the fields of the same names, and the other fields start as #f.
  (%define-constructor
   (syntax-rules ()
     ((_ type name #f field ...) (define name type))
     ((_ type name (constructor argument ...) field ...)
      (begin (define name type)
             (define constructor
               (let ((field #f) ...)
                 (lambda (argument ...) (%make-record type (list field ...)))))))
     ((_ type name constructor field ...)
      (%define-constructor type name (constructor field ...) field ...))))

  (%define-predicate
   (syntax-rules ()
     ((_ type #f) (begin))
     ((_ type predicate) (define (predicate x) (%record-of? type x)))))

  (%define-fields
   (syntax-rules ()
     ((_ type index) (begin))
     ((_ type index (accessor) . rest)
      (begin (define accessor (%record-accessor 'accessor type index))
             (%define-fields type (+ index 1) . rest)))
     ((_ type index (accessor modifier) . rest)
      (begin (define modifier (%record-modifier 'modifier type index))
             (%define-fields type index (accessor) . rest))))))

;;; The textbook forms, for eval. r4rs/newer-forms.scm lists their names, so that a user's own definitions win.

(%define-keyword (cons-stream _ _)
  (lambda (scope first rest)
    (%call-tree cons (%expand first scope) (%expand-delay scope rest))))

;;; Multiple values

;; With `in-turn?`, each expression sees the bindings before it.
(define (%expand-value-bindings outer bindings body in-turn?)
  (let nest ((scope outer) (bindings bindings))
    (if (null? bindings)
        (%expand-body body scope)
        (%call-tree call-with-values
                    (%expand-thunk (cadr (car bindings)) (if in-turn? scope outer))
                    (%expand-lambda (car (car bindings)) scope (lambda (inner) (nest inner (cdr bindings))))))))

(%define-keyword (let-values ((_ _) . *) _ _ . *)
  (lambda (scope bindings . body) (%expand-value-bindings scope bindings body #f)))

(%define-keyword (let*-values ((_ _) . *) _ _ . *)
  (lambda (scope bindings . body) (%expand-value-bindings scope bindings body #t)))

;;; Procedures and exceptions

(%define-keyword (case-lambda (_ _ _ . *) . *)
  (lambda (scope . clauses)
    (define (expand-clause clause)
      (%call-tree cons (%expand-quote scope (car clause)) (%expand-procedure (car clause) (cdr clause) scope)))
    (%call-tree %case-lambda (cons (%constant-tree list) (map expand-clause clauses)))))

(%define-keyword (guard (symbol? (_ _ . *) . *) _ _ . *)
  (lambda (scope variable-and-clauses . body)
    (let ((reraise (%make-alias 'guard scope)))
      (%call-tree %guard
                  (%expand-procedure '() body scope)
                  (%expand-lambda (list (car variable-and-clauses) reraise) scope
                                  (lambda (inner)
                                    (%expand-cond (cdr variable-and-clauses) inner (list (%lookup reraise inner)))))))))

;;; Records. This is a macro, since a body has to find the definitions that it makes.

(%define-keyword define-record-type
  (lambda (form scope)
    (cond ((%fits? '(symbol? _ _ (symbol? symbol? symbol? . ?) . *) (cdr form))
           (%apply %record-definitions (cdr form)))
          ((pair? scope) (cons (list %borrowed-value (%make-loan 'define-record-type)) (cdr form)))
          (else (%bad-syntax form)))))

;; A form with a keyword that no local variable can hide.
(define (%built-in-form name . operands)
  (cons (%make-alias name '()) operands))

;; The procedures stand in the forms for themselves, and the type has a symbol that no name leads to.
(define (%record-definitions name constructor predicate . fields)
  (let ((type (%make-cell #f (%strip name)))
        (names (map car fields)))
    (define (quoted x) (%built-in-form 'quote x))
    (define (definition target . call)
      (if target (%built-in-form 'define target call) (%built-in-form 'begin)))
    (define (field-definitions field)
      (let ((index (- (length fields) (length (memq field fields)))))
        (map (lambda (name make) (definition name make (quoted name) type index))
             (cdr field)
             (list %record-accessor %record-modifier))))
    (let ((header (if (pair? constructor) constructor (cons constructor names))))
      (%apply %built-in-form
              `(begin ,(definition type %make-record-type (quoted name) (quoted names) (quoted constructor))
                      ,(%built-in-form 'define name type)
                      ,(definition (and constructor header)
                                   %make-record type
                                   (cons list (map (lambda (name) (and (memq name (cdr header)) name)) names)))
                      ,(definition (and predicate (list predicate predicate)) %record-of? type predicate)
                      ,@(%append-map field-definitions fields))))))

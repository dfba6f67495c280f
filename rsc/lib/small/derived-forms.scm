;;; R4RS 4.2: the derived expression types, for the small eval.

(define (%evaluate-derived keyword operands scope)
  (case keyword
    ((begin) (%evaluate-sequence operands scope))
    ((cond) (%evaluate-cond operands scope))
    ((and) (if (pair? operands) (%evaluate-and operands scope) #t))
    ((or) (if (pair? operands) (%evaluate-or operands scope) #f))
    ((let) (%evaluate-let (car operands) (cdr operands) scope))
    (else (if-feature all-syntax
                      (%evaluate-less-common keyword operands scope)
                      (%not-an-operator keyword scope)))))

(define (%evaluate-less-common keyword operands scope)
  (case keyword
    ((let*) (%evaluate-let* (car operands) (cdr operands) scope))
    ((letrec) (%evaluate-letrec (car operands) (cdr operands) scope))
    ((do) (%evaluate-do (car operands) (cdr operands) scope))
    ((case) (%evaluate-case (%evaluate (car operands) scope) (cdr operands) scope))
    ((delay) (%make-promise (%make-procedure '() operands scope)))
    ((quasiquote) (%instantiate (car operands) 0 scope))
    (else (%not-an-operator keyword scope))))

(define (%not-an-operator operator scope)
  (if (symbol? operator) (%evaluate operator scope))
  (error "not a procedure:" operator))

;;; Conditionals

(define (%evaluate-cond clauses scope)
  (if (pair? clauses)
      (let* ((test (car (car clauses)))
             (body (cdr (car clauses)))
             (value (or (eq? test 'else) (%evaluate test scope))))
        (cond ((not value) (%evaluate-cond (cdr clauses) scope))
              ((null? body) value)
              ((eq? (car body) '=>) ((%evaluate (cadr body) scope) value))
              (else (%evaluate-sequence body scope))))))

(define (%evaluate-case key clauses scope)
  (if (pair? clauses)
      (let ((data (car (car clauses))))
        (if (or (eq? data 'else) (memv key data))
            (%evaluate-sequence (cdr (car clauses)) scope)
            (%evaluate-case key (cdr clauses) scope)))))

(define (%evaluate-and tests scope)
  (if (pair? (cdr tests))
      (and (%evaluate (car tests) scope) (%evaluate-and (cdr tests) scope))
      (%evaluate (car tests) scope)))

(define (%evaluate-or tests scope)
  (if (pair? (cdr tests))
      (or (%evaluate (car tests) scope) (%evaluate-or (cdr tests) scope))
      (%evaluate (car tests) scope)))

;;; Binding and iteration

;; Binds each variable to the value of the expression that `select` takes from its binding.
(define (%bind-all bindings select inner scope)
  (if (pair? bindings)
      (##rib (%evaluate (select (car bindings)) inner)
             (car (car bindings))
             (%bind-all (cdr bindings) select inner scope))
      scope))

(define (%evaluate-let bindings body scope)
  (if (symbol? bindings)
      (let ((inner (##rib #f bindings scope)))
        (##field0-set! inner (%make-procedure (map car (car body)) (cdr body) inner))
        (%apply (##field0 inner) (%evaluate-each (map cadr (car body)) scope)))
      (%evaluate-body body (%bind-all bindings cadr scope scope))))

(define (%evaluate-let* bindings body scope)
  (if (pair? bindings)
      (%evaluate-let* (cdr bindings) body (%bind-all (list (car bindings)) cadr scope scope))
      (%evaluate-body body scope)))

(define (%evaluate-letrec bindings body scope)
  (let ((inner (%body-scope scope)))
    (for-each (lambda (binding) (%evaluate-form 'define binding inner)) bindings)
    (%evaluate-body body inner)))

(define (%evaluate-do bindings body scope)
  (let loop ((inner (%bind-all bindings cadr scope scope)))
    (cond ((%evaluate (car (car body)) inner) (%evaluate-sequence (cdr (car body)) inner))
          (else (%evaluate-sequence (cdr body) inner)
                (loop (%bind-all bindings %step inner scope))))))

(define (%step binding)
  (car (if (pair? (cddr binding)) (cddr binding) binding)))

;;; Quasiquotation. `depth` counts the quasiquotes around the template, less the outermost.

(define (%instantiate template depth scope)
  (cond ((vector? template) (list->vector (%instantiate (%cells template) depth scope)))
        ((pair? template)
         (let ((first (car template)) (rest (cdr template)))
           (cond ((and (eq? depth 0) (eq? first 'unquote)) (%evaluate (car rest) scope))
                 ((and (eq? depth 0) (pair? first) (eq? (car first) 'unquote-splicing))
                  (append (%evaluate (cadr first) scope) (%instantiate rest depth scope)))
                 (else (cons (%instantiate first depth scope)
                             (%instantiate rest (+ depth (%change-of-depth first)) scope))))))
        (else template)))

(define (%change-of-depth keyword)
  (case keyword
    ((quasiquote) 1)
    ((unquote unquote-splicing) -1)
    (else 0)))

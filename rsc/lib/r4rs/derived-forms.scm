;;; R4RS 4.2, for eval: derived expressions.
;;;
;;; They build trees, not forms, so no binding of the user's can disturb them.

;;; Conditionals

;; Gives `use` a variable that holds the value of the tree.
(define (%with-value tree use)
  (let ((variable (%make-variable 'let)))
    (list (%lambda-tree (list variable) #f (use variable)) tree)))

(define (%or-tree first second)
  (%with-value first (lambda (value) (%if-tree value value second))))

(define (%join-tests join empty tests scope)
  (let ((trees (%reverse-onto (%expand-all tests scope) '())))
    (if (null? trees)
        (%constant-tree empty)
        (%fold join (car trees) (cdr trees)))))

(%define-keyword (and _ . *)
  (lambda (scope . tests)
    (%join-tests (lambda (rest test) (%if-tree test rest (%constant-tree #f))) #t tests scope)))

(%define-keyword (or _ . *)
  (lambda (scope . tests)
    (%join-tests (lambda (rest test) (%or-tree test rest)) #f tests scope)))

;; The tree of a list of clauses. `clause-tree` takes a clause, and the tree of those after it.
;; `no-match` is the tree that runs if no clause applies.
(define (%expand-clauses clauses scope no-match else-tree clause-tree)
  (if (null? clauses)
      no-match
      (let ((clause (car clauses)) (rest (cdr clauses)))
        (cond ((not (%means? (car clause) 'else scope))
               (clause-tree (car clause) (cdr clause)
                            (%expand-clauses rest scope no-match else-tree clause-tree)))
              ((and (null? rest) (pair? (cdr clause))) (else-tree (cdr clause)))
              (else (%bad-syntax clause))))))

(define (%arrow? body scope)
  (and (pair? body) (%means? (car body) '=> scope)))

;; The body of a clause is expressions, or => and a procedure to call with the value.
(define (%expand-clause-body body value scope)
  (cond ((not (%arrow? body scope)) (%expand-sequence body scope))
        ((%fits? '(_ _) body) (list (%expand (cadr body) scope) value))
        (else (%bad-syntax body))))

(%define-keyword (cond (_ _ . *) . *)
  (lambda (scope . clauses) (%expand-cond clauses scope (%unspecified-tree))))

(define (%expand-cond clauses scope no-match)
  (%expand-clauses
   clauses scope no-match
   (lambda (body) (%expand-sequence body scope))
   (lambda (test body otherwise)
     (define (choose value)
       (%if-tree value (if (null? body) value (%expand-clause-body body value scope)) otherwise))
     (if (or (null? body) (%arrow? body scope))
         (%with-value (%expand test scope) choose)
         (choose (%expand test scope))))))

(%define-keyword (case _ (_ _ . *) . *)
  (lambda (scope key . clauses)
    (%with-value
     (%expand key scope)
     (lambda (key)
       (%expand-clauses
        clauses scope (%unspecified-tree)
        (lambda (body) (%expand-clause-body body key scope))
        (lambda (data body otherwise)
          (if (not (list? data)) (%bad-syntax (cons data body)))
          (%if-tree (%call-tree memv key (%expand-quote scope data))
                    (%expand-clause-body body key scope)
                    otherwise)))))))

;;; Binding and iteration

;; Calls a procedure with the initial values of the bindings.
(define (%let-tree procedure bindings scope)
  (cons procedure (%expand-all (map cadr bindings) scope)))

;; The tree of (letrec ((variable procedure)) variable).
(define (%recursive-tree variable procedure)
  (%letrec-tree (list variable) (list (%assignment-tree variable procedure) variable)))

(%define-keyword (let _ . *)
  (lambda (scope . operands)
    (cond ((%fits? '(((symbol? _) . *) _ _ . *) operands)
           (%let-tree (%expand-let-procedure operands scope) (car operands) scope))
          ((%fits? '(symbol? ((symbol? _) . *) _ _ . *) operands)
           (let* ((inner (%new-scope scope))
                  (variable (%bind-variable! (car operands) inner)))
             (%let-tree (%recursive-tree variable (%expand-let-procedure (cdr operands) inner))
                        (cadr operands)
                        scope)))
          (else (%bad-syntax (cons 'let operands))))))

(define (%expand-let-procedure bindings-and-body scope)
  (%expand-procedure (map car (car bindings-and-body)) (cdr bindings-and-body) scope))

(%define-keyword (let* ((symbol? _) . *) _ _ . *)
  (lambda (scope bindings . body)
    (let nest ((scope scope) (bindings bindings))
      (if (null? bindings)
          (%expand-body body scope)
          (list (%expand-lambda (list (car (car bindings))) scope
                                (lambda (inner) (nest inner (cdr bindings))))
                (%expand (cadr (car bindings)) scope))))))

;; `finish` takes the trees that assign the variables, in order, and the tree of the body.
(define (%expand-recursive-bindings outer bindings body finish)
  (let* ((scope (%new-scope outer))
         (steps (map (lambda (binding) (cons (%bind-variable! (car binding) scope) binding)) bindings))
         (body (%expand-body body scope)))
    (%letrec-tree (map car steps) (finish (%expand-steps (reverse steps) scope) (list body)))))

;; Each variable is assigned as soon as its value is known, and once more when all are known.
;; That second time shows only when a continuation comes back into one of the values.
(%define-keyword (letrec ((symbol? _) . *) _ _ . *)
  (lambda (scope bindings . body)
    (%expand-recursive-bindings scope bindings body %assign-twice)))

(define (%assign-twice assignments rest)
  (if (null? assignments)
      rest
      (let ((first (car assignments)))
        (if (or (%tagged? (##field1 first) %lambda-tag) (%tagged? (##field1 first) %constant-tag))
            (cons first (%assign-twice (cdr assignments) rest))
            (list (%with-value (##field1 first)
                               (lambda (value)
                                 (let ((again (%assignment-tree (##field0 first) value)))
                                   (%sequence-tree
                                    (cons again (%assign-twice (cdr assignments) (cons again rest))))))))))))

(%define-keyword (do ((symbol? _ _ . ?) . *) (_ _ . *) _ . *)
  (lambda (outer bindings exit . commands)
    (let ((loop (%make-variable 'do)))
      (define (step binding)
        (if (null? (cddr binding)) (car binding) (caddr binding)))
      (define (expand-iteration scope)
        (%if-tree (%expand (car exit) scope)
                  (%expand-sequence (cdr exit) scope)
                  (%sequence-tree (append (%expand-all commands scope)
                                          (list (cons loop (%expand-all (map step bindings) scope)))))))
      (%let-tree (%recursive-tree loop (%expand-lambda (map car bindings) outer expand-iteration))
                 bindings
                 outer))))

;;; Delayed evaluation

(define (%expand-thunk expression scope)
  (%lambda-tree '() #f (%expand expression (%new-scope scope))))

(define (%expand-delay scope expression)
  (%call-tree %make-promise (%expand-thunk expression scope)))

(%define-keyword (delay _) %expand-delay)

;;; Quasiquotation

(%define-keyword (quasiquote _)
  (lambda (scope template)
    ;; The meaning of the head of a list with two elements, such as (unquote x).
    (define (marker x)
      (and (%fits? '(_ _) x) (%keyword-name (%lookup (car x) scope))))
    (let walk ((x template) (depth 0))
      (define (walk-pair depth)
        (%call-tree cons (walk (car x) depth) (walk (cdr x) depth)))
      (cond ((vector? x) (%call-tree list->vector (walk (%cells x) depth)))
            ((not (pair? x)) (%expand-quote scope x))
            ((and (eq? depth 0) (eq? (marker (car x)) 'unquote-splicing))
             (%call-tree append (%expand (cadr (car x)) scope) (walk (cdr x) depth)))
            (else (case (marker x)
                    ((quasiquote) (walk-pair (+ depth 1)))
                    ((unquote unquote-splicing)
                     (cond ((> depth 0) (walk-pair (- depth 1)))
                           ((eq? (marker x) 'unquote) (%expand (cadr x) scope))
                           (else (%bad-syntax x))))
                    (else (walk-pair depth))))))))

;;; R4RS 4.1 and 5.2, for eval: primitive expressions, definitions and bodies.

(define (%expand-quote scope datum)
  (%constant-tree (%strip datum)))

(%define-keyword (quote _) %expand-quote)

(%define-keyword (if _ _ _ . ?)
  (lambda (scope test then . else)
    (%if-tree (%expand test scope) (%expand then scope) (%expand-sequence else scope))))

(%define-keyword (set! symbol? _)
  (lambda (scope name value)
    (%assignment-tree (%variable-meaning name scope) (%expand value scope))))

(%define-keyword (begin _ . *)
  (lambda (scope . forms)
    (%expand-sequence (if (pair? scope) forms (%scan-top-level forms scope)) scope)))

(define (%expand-lambda-form scope formals . body)
  (%expand-procedure formals body scope))

(%define-keyword (lambda _ _ _ . *) %expand-lambda-form)

(define (%expand-procedure formals body scope)
  (%expand-lambda formals scope (lambda (inner) (%expand-body body inner))))

;; `expand-body` takes the scope in which the formals are bound.
(define (%expand-lambda formals scope expand-body)
  (let ((inner (%new-scope scope)))
    (let loop ((formals formals) (variables '()))
      (if (pair? formals)
          (loop (cdr formals) (cons (%bind-variable! (car formals) inner) variables))
          (%lambda-tree (%reverse-onto variables '())
                        (and (not (null? formals)) (%bind-variable! formals inner))
                        (expand-body inner))))))

;;; Definitions

;; The name that (define . operands) defines. In (define ((name a) b) ...) it lies two lists deep.
(define (%defined-name operands)
  (let inside ((target (car operands)))
    (cond ((pair? target) (inside (car target)))
          ((and (%identifier? target) (or (pair? (car operands)) (null? (cddr operands)))) target)
          (else (%bad-syntax (cons 'define operands))))))

(define (%expand-defined-value operands scope)
  (let ((target (car operands)) (body (cdr operands)))
    (cond ((not (pair? target)) (%expand (car body) scope))
          ((pair? (car target))
           (%expand-defined-value (list (car target) (cons %lambda-keyword (cons (cdr target) body))) scope)) ; seldom
          (else (%expand-procedure (cdr target) body scope)))))

;; It means `lambda` in any scope, since what is not an identifier means itself.
(define %lambda-keyword (##rib %expand-lambda-form '(lambda _ _ _ . *) %keyword-tag))

;; Bodies look for their definitions themselves, so any other must be at the top level.
(define (%top-level-place name scope)
  (if (pair? scope)
      (%syntax-error (%text "bad syntax, misplaced definition") name)
      (%defined-place name scope)))

;; Inside its value the name is a variable already, even if it is a keyword until then.
(%define-keyword (define _ _ _ . *)
  (lambda (scope . operands)
    (let* ((name (%defined-name operands))
           (place (%top-level-place name scope))
           (value (%expand-defined-value
                   operands
                   (if (eq? (%lookup name scope) place) scope (%scope-with name place scope)))))
      (if (%loan? place)
          (%call-tree %define-borrowed! (%constant-tree place) value) ; seldom
          (##rib place value %definition-tag)))))

;;; Bodies

;; Definitions may come out of macros and `begin`, and all are in scope in the whole body.
;; So a first pass finds them, and leaves a list of steps: (variable . operands) for each
;; definition, and (#f . form) for each expression.
(define (%expand-body body outer)
  (let ((scope (%new-scope outer)))
    (let scan ((forms body) (variables '()) (steps '()))
      (if (pair? forms)
          (let* ((form (car forms))
                 (rest (cdr forms))
                 (head (and (pair? form) (%lookup (car form) scope))))
            (case (and (%keyword? head) (if (%keyword-syntax head) (%keyword-name head) #t))
              ((#t)
               (scan (cons ((%keyword-handler head) form scope) rest) variables steps)) ; seldom
              ((begin)
               (scan (append (%operands head form) rest) variables steps)) ; seldom
              ((define)
               ;; A second definition of a variable assigns it, as at the top level.
               (let* ((name (%defined-name (%operands head form))) ; seldom
                      (earlier (memq (%lookup name scope) variables))
                      (variable (if (and earlier (assq name (car scope)))
                                    (car earlier)
                                    (%rebind! name (%make-variable (%strip name)) scope))))
                 (scan rest
                       (if (memq variable variables) variables (cons variable variables))
                       (cons (cons variable (cdr form)) steps))))
              ((define-syntax)
               (%bind-macro! (%operands head form) scope scope)
               (scan rest variables steps))
              (else (scan rest variables (cons (cons #f form) steps)))))
          (let ((trees (%expand-steps steps (if (null? (car scope)) outer scope))))
            (cond ((or (null? steps) (car (car steps)))
                   (%syntax-error (%text "bad syntax, no expression ends the body") body))
                  ((null? variables) (%sequence-tree trees))
                  (else (%letrec-tree variables trees))))))))

;; Takes the steps last first, and gives their trees in order.
;;
;; A step that runs code can reach the variables that are defined by it or after it, and so can each
;; procedure that is defined before it. In those steps, and in no others, such a variable is `early`.
(define (%expand-steps steps scope)
  (let back ((steps steps) (later '()) (trees '()))
    (if (null? steps)
        trees
        (let* ((variable (car (car steps)))
               (code (cdr (car steps)))
               (later (if variable (cons variable later) later))
               (runs? (not (and variable (%defines-procedure? code scope)))))
          (if (and runs? (pair? later))
              (for-each (lambda (variable) (##field1-set! variable 'early)) later))
          (back (cdr steps)
                (if runs? '() later)
                (cons (if variable
                          (%assignment-tree variable (%expand-defined-value code scope))
                          (%expand code scope))
                      trees))))))

(define (%defines-procedure? operands scope)
  (or (pair? (car operands))
      (and (pair? (cadr operands)) (%means? (car (cadr operands)) 'lambda scope))))

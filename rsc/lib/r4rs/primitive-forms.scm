;;; R4RS 4.1 and 5.2, for eval: primitive expressions, definitions and bodies.

(define (%expand-quote scope datum)
  (%constant-tree (%strip datum)))

(%define-keyword (quote _) %expand-quote)

(%define-keyword (if _ _ _ . ?)
  (lambda (scope test then . else)
    (%if-tree (%expand test scope) (%expand then scope) (%expand-sequence else scope))))

(%define-keyword (set! symbol? _)
  (lambda (scope name value)
    (%assignment-tree (%expand-variable name scope) (%expand value scope))))

(%define-keyword (begin _ . *)
  (lambda (scope . forms) (%expand-sequence forms scope)))

(%define-keyword (lambda _ _ _ . *)
  (lambda (scope formals . body) (%expand-procedure formals body scope)))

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

;; The name that (define . operands) defines.
(define (%defined-name operands)
  (let ((target (car operands)))
    (cond ((%fits? '(symbol? _) operands) target)
          ((%fits? '(symbol? . _) target) (car target))
          (else (%bad-syntax (cons 'define operands))))))

(define (%expand-defined-value operands scope)
  (if (pair? (car operands))
      (%expand-procedure (cdr (car operands)) (cdr operands) scope)
      (%expand (car (cdr operands)) scope)))

;; Bodies look for their definitions themselves, so any other must be at the top level.
(define (%defined-symbol name scope)
  (if (pair? scope)
      (%syntax-error (%text "bad syntax, misplaced definition") name)
      (%top-level-symbol name scope)))

;; Inside its value the name is a variable already, even if it is a keyword until then.
(%define-keyword (define _ _ _ . *)
  (lambda (scope . operands)
    (let* ((name (%defined-name operands))
           (symbol (%defined-symbol name scope)))
      (##rib symbol
             (%expand-defined-value operands
                                    (if (eq? (%lookup name scope) symbol)
                                        scope
                                        (cons (list (cons name symbol)) scope)))
             %definition-tag))))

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
            (case (and (%keyword? head) (if (%keyword-syntax head) (%keyword-name head) 'syntax-rules))
              ((syntax-rules) (scan (cons ((%keyword-handler head) form scope) rest) variables steps))
              ((begin) (scan (append (%operands head form) rest) variables steps))
              ((define)
               (let ((variable (%bind-variable! (%defined-name (%operands head form)) scope)))
                 (scan rest (cons variable variables) (cons (cons variable (cdr form)) steps))))
              ((define-syntax)
               (%bind-macro! (%operands head form) scope scope)
               (scan rest variables steps))
              (else (scan rest variables (cons (cons #f form) steps)))))
          (let ((trees (%expand-steps steps (if (null? (car scope)) outer scope) '())))
            (cond ((or (null? steps) (car (car steps)))
                   (%syntax-error (%text "bad syntax, no expression ends the body") body))
                  ((null? variables) (%sequence-tree trees))
                  (else (%letrec-tree variables trees))))))))

;; The steps come last first.
(define (%expand-steps steps scope trees)
  (if (null? steps)
      trees
      (let ((variable (car (car steps))) (code (cdr (car steps))))
        (%expand-steps (cdr steps) scope
                       (cons (if variable
                                 (%assignment-tree variable (%expand-defined-value code scope))
                                 (%expand code scope))
                             trees)))))

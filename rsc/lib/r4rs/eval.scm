;;; eval: expands a form to a tree, which the host's %execute compiles and runs.
;;;
;;;   global      a symbol
;;;   local       a variable, as in scopes.scm
;;;   constant    [value, 0, 21]
;;;   set!        [variable or symbol, value, 22]
;;;   define      [symbol, value, 23]
;;;   if          [test, (then . else), 24]
;;;   sequence    [first, second, 25]
;;;   lambda      [(variables . rest variable or #f), body, 26]
;;;   call        (operator . arguments)

(define %constant-tag 21)
(define %assignment-tag 22)
(define %definition-tag 23)
(define %conditional-tag 24)
(define %succession-tag 25)
(define %lambda-tag 26)

;; There is one environment, so a second argument changes nothing.
(define (eval form . environment)
  (%optional 'eval environment #f)
  (eval form))

(define-integrable (eval form)
  (use-feature eval)
  (%execute (%expand form '())))

;; What the host's compiler does with the value of a definition or an assignment.
(define-integrable (%compile-value target tree stack next)
  (if-feature callers (%compile-named target tree stack next) (%compile tree stack next)))

;; `error` never returns, so a call of it need not be a tail call, and `where` can name its caller.
(define-integrable (%keeps-caller? operator)
  (if-feature callers (and (symbol? operator) (eq? (%global-value operator) error)) #f))

;;; Trees

(define-integrable (%constant-tree value)
  (##rib value 0 %constant-tag))

(define (%unspecified-tree)
  (%constant-tree (%no-value)))

(define (%assignment-tree target value)
  (cond ((%loan? target) (%call-tree %assign-borrowed! (%constant-tree target) value))
        (else (if (and (%variable? target) (not (##field1 target))) (##field1-set! target #t))
              (##rib target value %assignment-tag))))

(define (%if-tree test then else)
  (##rib test (cons then else) %conditional-tag))

(define (%sequence-tree trees)
  (cond ((null? trees) (%unspecified-tree))
        ((null? (cdr trees)) (car trees))
        (else (##rib (car trees) (%sequence-tree (cdr trees)) %succession-tag))))

(define (%lambda-tree variables rest body)
  (##rib (cons variables rest) body %lambda-tag))

;; A call of a library procedure, whatever its name has come to mean.
(define (%call-tree procedure . arguments)
  (cons (%constant-tree procedure) arguments))

;; Runs the trees with variables that they have yet to assign. Until then each holds its own rib.
(define (%letrec-tree variables trees)
  (cons (%lambda-tree variables #f (%sequence-tree trees))
        (map (lambda (variable) (%constant-tree variable)) variables)))

;; What the code that reads an `early` variable calls.
(define (%assigned-value value)
  (if (%variable? value) (%error #f (%text "unbound variable") (##field0 value)) value))

;;; Expansion

(define (%expand form scope)
  (cond ((%fixnum? form) (%constant-tree form))
        ((pair? form)
         (let ((head (%lookup (car form) scope)))
           (cond ((not (%keyword? head))
                  (cons (if (symbol? head) head (%expand (car form) scope))
                        (%expand-rest form scope (cdr form))))
                 ((%keyword-syntax head) (%expand-keyword-use head form scope))
                 (else (%expand ((%keyword-handler head) form scope) scope)))))
        ((%identifier? form) (%expand-variable form scope))
        ((null? form) (%bad-syntax form))
        (else (%constant-tree (if (vector? form) (%strip form) form)))))

(define (%expand-variable identifier scope)
  (let ((variable (%variable-meaning identifier scope)))
    (cond ((symbol? variable) variable)
          ((%loan? variable) (%call-tree %borrowed-value (%constant-tree variable)))
          ((eq? (##field1 variable) 'early) (%call-tree %assigned-value variable))
          (else variable))))

(define (%variable-meaning identifier scope)
  (let ((meaning (%lookup identifier scope)))
    (cond ((not (%keyword? meaning)) meaning)
          ((memq (%strip identifier) %newer-keywords) (%make-loan (%strip identifier)))
          (else (%keyword-as-variable identifier)))))

(define (%keyword-as-variable identifier)
  (%syntax-error (%text "bad syntax, keyword used as a variable") identifier))

;; Expands each of the forms that end a list.
(define (%expand-rest list scope forms)
  (cond ((pair? forms) (cons (%expand (car forms) scope) (%expand-rest list scope (cdr forms))))
        ((null? forms) forms)
        (else (%bad-syntax list))))

(define (%expand-all forms scope)
  (%expand-rest forms scope forms))

(define (%expand-sequence forms scope)
  (%sequence-tree (%expand-all forms scope)))

;;; Keywords
;;;
;;; A macro's handler takes the form and its scope, and gives another form. The handler of a
;;; built-in keyword takes the scope and the operands, which have its shape, and gives a tree.
;;; The operands become its arguments, so a shape must fit proper lists only.

(define-integrable (%keyword-handler keyword) (##field0 keyword))
(define-integrable (%keyword-syntax keyword) (##field1 keyword))
(define-integrable (%make-macro handler) (##rib handler #f %keyword-tag))

(define-syntax %define-keyword
  (syntax-rules ()
    ((_ (name . shape) handler) (%define-keyword name handler '(name . shape)))
    ((_ name macro-handler) (%define-keyword name macro-handler #f))
    ((_ name handler syntax)
     (if-feature eval
                 (cond-expand
                  ((host hack) (%keyword-at-boot! 'name handler syntax))
                  (else (##field0-set! 'name (##rib handler syntax %keyword-tag))))))))

(define-integrable (%expand-built-in keyword form scope)
  (%apply (%keyword-handler keyword) (cons scope (%operands keyword form))))

;; The name that a built-in keyword was installed with. Other meanings give themselves.
(define (%keyword-name meaning)
  (if (and (%keyword? meaning) (%keyword-syntax meaning))
      (car (%keyword-syntax meaning))
      meaning))

;; Whether x is an identifier that means this built-in keyword or global, such as `else`.
(define (%means? x name scope)
  (eq? (%keyword-name (%lookup x scope)) name))

(define (%operands keyword form)
  (if (%fits? (cdr (%keyword-syntax keyword)) (cdr form))
      (cdr form)
      (%bad-syntax form)))

;; In a shape, _ is anything and `symbol?` an identifier. A list that ends in (item . *) has
;; any number of items there, and one that ends in (item . ?) at most one.
(define (%fits? shape x)
  (cond ((eq? shape '_) #t)
        ((pair? shape)
         (let ((more (cdr shape)))
           (if (pair? x)
               (and (%fits? (car shape) (car x))
                    (%fits? (if (eq? more '*) shape more) (cdr x)))
               (and (null? x) (or (eq? more '*) (eq? more '?))))))
        ((eq? shape 'symbol?) (%identifier? x))
        (else (null? x))))

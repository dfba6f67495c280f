;;; R7RS 5.2 and 6.12, for eval: top levels. One of these ends every scope.
;;;
;;;   environment   [what it defines, what it imports, 16]
;;;
;;; Both are lists of (symbol . cell). A cell holds a global variable's value or a keyword, and is
;;; a symbol that no name leads to, so that importing shares a variable and renaming costs nothing.
;;; The interaction environment has #f for the first list: its own cells are the symbols themselves.

(define (%make-environment imports) (##rib '() imports %environment-tag))
(define-integrable (%definitions environment) (##field0 environment))
(define-integrable (%imports environment) (##field1 environment))

(define %interaction (##rib #f '() %environment-tag))

;; Where the standard libraries' exports are, out of reach of any redefinition. eval.scm fills it.
(define %standard (##rib '() '() %environment-tag))

(define (%add-cell! symbol environment)
  (let ((cell (%make-cell (%host-constant unbound) symbol)))
    (##field0-set! environment (cons (cons symbol cell) (%definitions environment)))
    cell))

;; The environment's own cell for a symbol.
(define (%own-cell symbol environment)
  (cond ((not (%definitions environment)) symbol)
        ((assq symbol (%definitions environment)) => cdr)
        (else (%add-cell! symbol environment))))

(define-override (%cell-of symbol environment)
  (let ((import (assq symbol (%imports environment))))
    (if import (cdr import) (%own-cell symbol environment))))

(define-override (%top-level-symbol symbol environment)
  (%forget-import! symbol environment)
  (%own-cell symbol environment))

;; What the derived syntax defines for itself, such as a record's `type`, serves no other code.
(define-override (%may-borrow? alias)
  (not (eq? (%alias-scope alias) %standard)))

;; This report reserves them as it does the others.
(define-override %newer-keywords '())
(define-override (%expand-keyword-use keyword form scope) (%expand-built-in keyword form scope))

(define (%forget-import! symbol environment)
  (if (assq symbol (%imports environment))
      (##field1-set! environment
                     (%filter (lambda (import) (not (eq? (car import) symbol))) (%imports environment)))))

;; At the prompt, importing a name that means the same already leaves it free to be assigned.
(define (%import! binding environment)
  (let ((name (car binding)) (value (%global-value (cdr binding))))
    (cond ((and (eq? environment %interaction)
                (eq? value (%global-value name))
                (or (procedure? value) (%keyword? value)))
           (%forget-import! name environment))
          (else (##field1-set! environment (cons binding (%imports environment)))))))

;; Two globals of one name match if both are unbound, or have one value, whichever environments they are in.
(define-override (%same-meaning? a b)
  (or (eq? a b)
      (and (symbol? a) (symbol? b)
           (eq? (%global-value a) (%global-value b))
           (equal? (%symbol-name a) (%symbol-name b)))))

;; The derived syntax counts on the standard variables, so no library may assign one.
(define-override (%assignment-tree target value)
  (if (and (symbol? target)
           (%member #f (lambda (cell binding) (eq? (cdr binding) cell)) target (%definitions %standard)))
      (%error 'set! (%text "cannot change an imported variable") target))
  (%r4rs/%assignment-tree target value))

;; A literal may be circular, and then it was not made by a macro.
(define-override (%strip x)
  (if (and (or (pair? x) (vector? x)) (%circular? x)) x (%strip-aliases x)))

(define (%strip-aliases x)
  (cond ((not (%has-alias? x)) x)
        ((pair? x) (cons (%strip-aliases (car x)) (%strip-aliases (cdr x))))
        ((vector? x) (list->vector (%strip-aliases (%cells x))))
        (else (%strip-aliases (%alias-identifier x)))))

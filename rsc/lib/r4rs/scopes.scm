;;; Identifiers and what they mean, for eval's expander.
;;;
;;;   alias      [identifier, the scope of the macro that brought it in, 27]
;;;   variable   [name, is it ever assigned?, 20]    `early` in place of #t: it may have no value yet
;;;   keyword    [handler, (name . shape) or #f for a macro, 28]
;;;
;;; An identifier is a symbol or an alias. Each use of a macro makes new aliases for the names in
;;; its template, so they cannot capture the user's names or be captured by them.
;;;
;;; An identifier means a variable, a keyword, or a symbol, which stands for its global variable.
;;; A scope is a list of frames, and a frame a list of (identifier . meaning). The top level is
;;; what ends the list: see top-level.scm.

(define %variable-tag 20)
(define %alias-tag 27)
(define %keyword-tag 28)

(define-integrable (%make-alias identifier scope) (##rib identifier scope %alias-tag))
(define-integrable (%alias? x) (%tagged? x %alias-tag))
(define-integrable (%alias-identifier alias) (##field0 alias))
(define-integrable (%alias-scope alias) (##field1 alias))

(define-integrable (%identifier? x) (or (symbol? x) (%alias? x)))

(define (%make-variable name) (##rib name #f %variable-tag))
(define-integrable (%variable? x) (%tagged? x %variable-tag))
(define-integrable (%keyword? x) (%tagged? x %keyword-tag))

;; The meaning of an identifier. Anything else means itself.
(define (%lookup x scope)
  (if (pair? scope)
      (let search ((frame (car scope)))
        (cond ((null? frame) (%lookup x (cdr scope)))
              ((eq? (car (car frame)) x) (cdr (car frame)))
              (else (search (cdr frame)))))
      (%lookup-top-level x scope)))

(define-integrable (%new-scope scope) (cons '() scope))

;; The scope with one more frame, in which `key` has this meaning.
(define (%scope-with key meaning scope)
  (cons (list (cons key meaning)) scope))

;; Adds a meaning to the innermost frame, and gives it back.
(define (%rebind! identifier meaning scope)
  (set-car! scope (cons (cons identifier meaning) (car scope)))
  meaning)

(define (%bind! identifier meaning scope)
  (if (not (%identifier? identifier)) (%syntax-error (%text "bad syntax, not a name") identifier))
  (if (assq identifier (car scope)) (%syntax-error (%text "bad syntax, bound twice") identifier))
  (%rebind! identifier meaning scope))

(define (%bind-variable! identifier scope)
  (%bind! identifier (%make-variable (%strip identifier)) scope))

;; Turns the aliases in a form back into symbols. What has none is not copied.
(define (%strip x)
  (cond ((not (%has-alias? x)) x)
        ((pair? x) (cons (%strip (car x)) (%strip (cdr x)))) ; seldom
        ((vector? x) (list->vector (%strip (%cells x))))
        (else (%strip (%alias-identifier x))))) ; seldom

(define (%has-alias? x)
  (cond ((pair? x) (or (%has-alias? (car x)) (%has-alias? (cdr x))))
        ((vector? x) (%has-alias? (%cells x)))
        (else (%alias? x))))

;; A continuation that takes the place of the error, or #f. See newer-forms.scm.
(define %on-bad-syntax #f)

(define (%syntax-error message form)
  (if %on-bad-syntax (%on-bad-syntax #f))
  (%error (%last-place) message (%strip form)))

(define (%bad-syntax form)
  (%syntax-error (%text "bad syntax") form))

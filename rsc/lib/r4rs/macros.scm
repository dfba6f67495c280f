;;; The appendix of R4RS, for eval: hygienic macros.

(%define-keyword (define-syntax symbol? _)
  (lambda (scope name transformer)
    (let ((macro (%transformer->macro transformer scope)))
      (%check-room)
      ;; At once, since the rest of a top-level `begin` is expanded before any of it runs.
      (##field0-set! (%place-cell (%top-level-place name scope)) macro)
      (%unspecified-tree))))

(%define-keyword (let-syntax ((symbol? _) . *) _ _ . *)
  (lambda (scope bindings . body)
    (%expand-with-macros bindings body (%new-scope scope) scope)))

(%define-keyword (letrec-syntax ((symbol? _) . *) _ _ . *)
  (lambda (scope bindings . body)
    (let ((inner (%new-scope scope)))
      (%expand-with-macros bindings body inner inner))))

(define (%expand-with-macros bindings body scope macro-scope)
  (for-each (lambda (binding) (%bind-macro! binding scope macro-scope)) bindings)
  (%expand-body body scope))

(define (%bind-macro! binding scope macro-scope)
  (%rebind! (car binding) (%transformer->macro (cadr binding) macro-scope) scope))

;; transformer = (syntax-rules ...) | keyword | a use of a macro that gives one
(define (%transformer->macro transformer scope)
  (let ((head (%lookup (if (pair? transformer) (car transformer) transformer) scope)))
    (cond ((not (pair? transformer)) (if (%keyword? head) head (%bad-syntax transformer)))
          ((eq? (%keyword-name head) 'syntax-rules) (%syntax-rules transformer scope))
          ((and (%keyword? head) (not (%keyword-syntax head)))
           (%transformer->macro ((%keyword-handler head) transformer scope) scope))
          (else (%bad-syntax transformer)))))

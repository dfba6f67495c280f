;;; The forms that later reports added, for eval.
;;;
;;; R4RS does not reserve their names. A program may define `unless` as a procedure, and may use it in code
;;; that comes before that definition. So inside a procedure, the meaning is chosen when the code runs.

(define %newer-keywords '(when unless letrec* syntax-error))

(%define-keyword (letrec* ((symbol? _) . *) _ _ . *)
  (lambda (scope bindings . body) (%expand-recursive-bindings scope bindings body append)))

(%define-keyword (syntax-error _ _ . *)
  (lambda (scope message . data)
    (if (string? message)
        (%raise (%last-place) message #f (%strip data))
        (%bad-syntax (list 'syntax-error message)))))

(%define-keyword (when _ _ . *)
  (lambda (scope . operands) (%expand-one-armed 'when operands scope)))

(%define-keyword (unless _ _ . *)
  (lambda (scope . operands) (%expand-one-armed 'unless operands scope)))

;; The outermost use is expanded both ways. The scope tells those inside it which way to go, under a key
;; that no identifier can be.
(define (%expand-one-armed name operands scope)
  (let* ((key (memq name %newer-keywords))
         (as-form? (if (and key (pair? scope)) (%lookup key scope) #t)))
    (define (assuming as-form?)
      (%expand-one-armed name operands (%scope-with key as-form? scope)))
    (cond ((pair? as-form?)
           (%if-tree (%call-tree %holds-keyword? (%constant-tree name)) (assuming #t) (assuming #f)))
          (as-form?
           (let ((test (%expand (car operands) scope)) (body (%expand-sequence (cdr operands) scope)))
             (if (eq? name 'when)
                 (%if-tree test body (%unspecified-tree))
                 (%if-tree test (%unspecified-tree) body))))
          (else (cons name (%expand-all operands scope))))))

(define (%holds-keyword? cell)
  (%keyword? (%global-value cell)))

;;; The forms that later reports added, for eval.
;;;
;;; R4RS does not reserve their names. A program may define `unless` as a procedure, and may use it in code
;;; that comes before that definition. So inside a procedure, the meaning is chosen when the code runs.

(define %newer-keywords
  '(when unless letrec* syntax-error
    cons-stream let-values let*-values case-lambda guard define-record-type trace untrace))

(%define-keyword (letrec* ((symbol? _) . *) _ _ . *)
  (lambda (scope bindings . body) (%expand-recursive-bindings scope bindings body append)))

(%define-keyword (syntax-error _ _ . *)
  (lambda (scope message . data)
    (if (string? message)
        (%raise (%last-place) message #f (%strip data))
        (%bad-syntax (list 'syntax-error message)))))

(%define-keyword (when _ _ . *)
  (lambda (scope test . body)
    (%if-tree (%expand test scope) (%expand-sequence body scope) (%unspecified-tree))))

(%define-keyword (unless _ _ . *)
  (lambda (scope test . body)
    (%if-tree (%expand test scope) (%unspecified-tree) (%expand-sequence body scope))))

;;; A form or a call

;; The outermost use of a newer keyword is expanded both ways. The scope tells those inside it which way to
;; go, under a key that no identifier can be. Bad syntax is an error at once only if it is bad both ways.
(define (%expand-keyword-use keyword form scope)
  (let* ((key (memq (car (%keyword-syntax keyword)) %newer-keywords))
         (as-form? (if (and key (pair? scope)) (%lookup key scope) #t)))
    (cond ((eq? as-form? #t) (%expand-built-in keyword form scope))
          (as-form? (%expand-both-ways key form scope))
          (else (cons (car key) (%expand-rest form scope (cdr form))))))) ; seldom

(define (%expand-both-ways key form scope)
  (let ((call (%try-to-expand form (%scope-with key #f scope)))
        (scope (%scope-with key #t scope)))
    (if call
        (%if-tree (%call-tree %holds-keyword? (%constant-tree (car key)))
                  (or (%try-to-expand form scope) (%call-tree %bad-syntax (%expand-quote scope form)))
                  call)
        (%expand form scope))))

;; Gives #f for bad syntax.
(define (%try-to-expand form scope)
  (let* ((outer %on-bad-syntax)
         (tree (%call/cc (lambda (give-up)
                           (set! %on-bad-syntax give-up)
                           (%expand form scope)))))
    (set! %on-bad-syntax outer)
    tree))

(define (%holds-keyword? cell)
  (%keyword? (%global-value cell)))

;;; The appendix of R4RS, for eval: hygienic macros.

(%define-keyword (define-syntax symbol? _)
  (lambda (scope name transformer)
    (let ((symbol (%defined-symbol name scope)))
      ;; At once, since the rest of a top-level `begin` is expanded before any of it runs.
      (##field0-set! symbol (%transformer->macro transformer scope))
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
  (%bind! (car binding) (%transformer->macro (cadr binding) macro-scope) scope))

(define (%transformer->macro transformer scope)
  (if (and (%fits? '(_ (symbol? . *) ((_ . _) _) . *) transformer)
           (%means? (car transformer) 'syntax-rules scope))
      (%syntax-rules (cadr transformer) (cddr transformer) scope)
      (%bad-syntax transformer)))

;;; syntax-rules
;;;
;;; Matching gives a list of (variable depth . value). The depth counts the ellipses that follow
;;; the variable in the pattern. At depth 0 the value is a form; deeper, it is a list with the
;;; matches of each repeat, which all the variables under that ellipsis share.

(define (%syntax-rules literals rules macro-scope)
  (%make-macro
   (lambda (form scope)
     (let try ((rules rules))
       (if (null? rules)
           (%syntax-error (%text "bad syntax, no rule matches") form)
           (let ((matches (%match (cdr (car (car rules))) (cdr form) literals macro-scope scope)))
             (if matches
                 (%instantiate (cadr (car rules)) matches macro-scope)
                 (try (cdr rules)))))))))

(define-integrable (%same-meaning? a b) (eq? a b))
(define-integrable (%splice forms rest) (append forms rest))

(define (%ellipsis? x)
  (if (%alias? x) (%ellipsis? (%alias-identifier x)) (eq? x '...)))

;; Whether an ellipsis follows the first element of a pair.
(define (%repeated? pair)
  (and (pair? (cdr pair)) (%ellipsis? (car (cdr pair)))))

;; Adds (identifier . depth) to `found` for each identifier in a pattern or a template.
(define (%identifier-depths x depth found)
  (cond ((pair? x)
         (%identifier-depths (car x)
                             (if (%repeated? x) (+ depth 1) depth)
                             (%identifier-depths (cdr x) depth found)))
        ((vector? x) (%identifier-depths (%cells x) depth found))
        ((and (%identifier? x) (not (%ellipsis? x))) (cons (cons x depth) found))
        (else found)))

(define (%match pattern form literals macro-scope scope)
  ;; Adds to the matches so far, or gives #f.
  (define (match pattern form matches)
    (cond ((not matches) #f)
          ((memq pattern literals)
           (and (%same-meaning? (%lookup form scope) (%lookup pattern macro-scope)) matches))
          ((%identifier? pattern) (cons (cons pattern (cons 0 form)) matches))
          ((vector? pattern) (and (vector? form) (match (%cells pattern) (%cells form) matches)))
          ((not (pair? pattern)) (and (equal? pattern form) matches))
          ((%repeated? pattern) (match-repeated pattern form '() matches))
          (else (and (pair? form)
                     (match (cdr pattern) (cdr form) (match (car pattern) (car form) matches))))))
  ;; Takes as many forms as it can, and gives some back if the rest of the pattern needs them.
  (define (match-repeated pattern form repeats matches)
    (or (let ((repeat (and (pair? form) (match (car pattern) (car form) '()))))
          (and repeat (match-repeated pattern (cdr form) (cons repeat repeats) matches)))
        (match (cddr pattern) form (gather (car pattern) (reverse repeats) matches))))
  (define (gather pattern repeats matches)
    (%fold (lambda (matches entry)
             (if (memq (car entry) literals)
                 matches
                 (cons (cons (car entry) (cons (cdr entry) repeats)) matches)))
           matches
           (%identifier-depths pattern 1 '())))
  (match pattern form '()))

(define (%instantiate template all-matches macro-scope)
  (define aliases '())
  (define (rename identifier)
    (if (not (assq identifier aliases))
        (set! aliases (cons (cons identifier (%make-alias identifier macro-scope)) aliases)))
    (cdr (assq identifier aliases)))
  (define (wrong-depth)
    (%syntax-error (%text "bad syntax, ellipsis does not match") template))
  (define (build x matches)
    (cond ((assq x matches)
           => (lambda (match) (if (eq? (cadr match) 0) (cddr match) (wrong-depth))))
          ((%identifier? x) (rename x))
          ((vector? x) (list->vector (build (%cells x) matches)))
          ((not (pair? x)) x)
          ;; (... ...) stands for an ellipsis, in a macro that defines a macro.
          ((and (%ellipsis? (car x)) (%repeated? x)) (car x))
          ((%repeated? x) (%splice (build-repeated (car x) matches) (build (cddr x) matches)))
          (else (cons (build (car x) matches) (build (cdr x) matches)))))
  ;; The repeats of the variables that are deeper than x uses them.
  (define (repeats-for x matches)
    (%fold (lambda (found entry)
             (let ((match (assq (car entry) matches)))
               (if (and match (> (cadr match) (cdr entry)))
                   (cons (cddr match) found)
                   found)))
           '()
           (%identifier-depths x 0 '())))
  ;; They go in step. In ((a (b ...)) ...) the outer ellipsis may have taken b along with a, and
  ;; then the inner one starts afresh.
  (define (build-repeated x matches)
    (let* ((inner (repeats-for x matches))
           (columns (if (null? inner) (repeats-for x all-matches) inner)))
      (if (or (null? columns) (not (%apply = (map length (cons (car columns) columns)))))
          (wrong-depth))
      (%map-lists #f (lambda row (build x (append (%apply append row) matches))) columns #t)))
  (build template all-matches))

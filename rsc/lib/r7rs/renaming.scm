;;; er-macro-transformer, for eval: a macro that is a procedure, and keeps its hygiene by renaming explicitly.
;;;
;;; The procedure sees each identifier as a symbol. So for an alias it gets a *stand-in*: a symbol of the same
;;; name that no name leads to, whose value is the alias.

;; No library exports the keyword. It is there wherever its name has no other meaning.
(define-override (%transformer->macro transformer scope)
  (let ((head (and (pair? transformer) (%lookup (car transformer) scope))))
    (cond ((not (and (symbol? head) (%unbound? head) (eq? (%strip (car transformer)) 'er-macro-transformer)))
           (%r4rs/%transformer->macro transformer scope))
          ((%fits? '(_ _) transformer) (%renaming-macro (cadr transformer) scope))
          (else (%bad-syntax transformer)))))

;; The code sees only the top level, and runs at the first use, when its helpers have been defined.
(define (%renaming-macro code macro-scope)
  (let ((procedure #f))
    (%make-macro
     (lambda (form scope)
       (%run-scanned!)
       (if (not procedure)
           (set! procedure (%procedure 'er-macro-transformer (%execute (%expand code (%top-level-of macro-scope))))))
       (%call-renaming procedure form scope macro-scope)))))

(define (%top-level-of scope)
  (if (pair? scope) (%top-level-of (cdr scope)) scope))

(define (%call-renaming procedure form scope macro-scope)
  (define (stand-in alias) (%make-cell alias (%strip alias)))
  (define (original x) (if (and (symbol? x) (%alias? (%global-value x))) (%global-value x) x))
  (define (rename x) (stand-in (%make-alias (original (%symbol 'rename x)) macro-scope)))
  (define (compare a b) (%same-meaning? (%lookup (original a) scope) (%lookup (original b) scope)))
  (let* ((same-stand-in (%remembering stand-in))
         (shown (%replace-atoms (lambda (x) (if (%alias? x) (same-stand-in x) x)) form))
         (result (procedure shown (%remembering rename) compare)))
    (%without-cycles (list result))
    (%replace-atoms original result)))

;; Gives the same result whenever it gets the same argument.
(define (%remembering procedure)
  (let ((results '()))
    (lambda (x)
      (if (not (assq x results)) (set! results (cons (cons x (procedure x)) results)))
      (cdr (assq x results)))))

;; A list that does not change is not copied, so it keeps its place in the source. Nor is a circular literal.
(define (%replace-atoms replace form)
  (let ((cycles (%repeated-parts form #f)))
    (let walk ((x form))
      (cond ((%find-part x cycles) x)
            ((pair? x) (let ((first (walk (car x))) (rest (walk (cdr x))))
                         (if (and (eq? first (car x)) (eq? rest (cdr x))) x (cons first rest))))
            ((vector? x) (list->vector (walk (vector->list x))))
            (else (replace x))))))

;;; The forms of a library or a `begin` are all scanned for definitions before any runs. But a macro's procedure
;;; may call what they define, so those that have been passed run before it does.

;; (top level . forms, the last first) during a scan, and otherwise #f.
(define %scanned #f)

(define-override (%note-scanned! found top-level) (set! %scanned (cons top-level found)))

(define-override (%scan-top-level forms top-level)
  (let ((forms (%r4rs/%scan-top-level forms top-level)))
    (set! %scanned #f)
    forms))

(define (%run-scanned!)
  (let ((scanned %scanned))
    (set! %scanned #f)
    (let run ((found (if scanned (cdr scanned) '())))
      (when (pair? found)
        (run (cdr found))
        (unless (eq? (car found) (%no-value))
          (%execute (%expand (car found) (car scanned)))
          (set-car! found (%no-value)))))))

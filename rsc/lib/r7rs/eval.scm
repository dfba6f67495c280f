;;; R7RS 6.12: eval and its environments, and the REPL's part in them.

(define (%environment-argument who rest)
  (let ((environment (%optional who rest %interaction)))
    (%check (%tagged? environment %environment-tag) who "not an environment" environment)
    environment))

(define-override (eval form . environment)
  (use-feature eval)
  (%eval-all (list form) (%environment-argument 'eval environment)))

;; The last form is a tail call.
(define (%eval-all forms environment)
  (let run ((forms (%scan-top-level (%without-cycles forms) environment)))
    (cond ((null? forms) (%no-value))
          ((null? (cdr forms)) (%execute (%expand (car forms) environment)))
          (else (%execute (%expand (car forms) environment))
                (run (cdr forms))))))

;; Only a quoted datum or a vector may be circular. Expanding any other cycle would never end.
;; The embedded interpreter leaves that to its limits, which stop every other endless expansion too.
(define (%without-cycles forms)
  (let ((starts (if-feature %embedded-eval '() (%repeated-parts forms #f))))
    (if (pair? starts)
        (let walk ((x forms) (met '()))
          (cond ((or (not (pair? x)) (and (eq? (car x) 'quote) (%fits? '(_ _) x))) #f)
                ((memq x met) (%syntax-error (%text "bad syntax, circular form") x))
                (else (let ((met (if (%find-part x starts) (cons x met) met)))
                        (walk (car x) met)
                        (walk (cdr x) met))))))
    forms))

(define-override (load name . environment)
  (let ((environment (%environment-argument 'load environment)))
    (%load-file (%file-to-load name) environment)
    (%no-value)))

(define (%load-file name environment)
  (%call-with-source 'load name
                     (lambda (port) (%in-folder-of name (lambda () (%eval-port port environment))))))

;; Gives the value of the last form.
(define (%eval-port port environment)
  (let ((places %places))
    (let loop ((result (%no-value)))
      (set! %places places)
      (let ((form (read port)))
        (if (eof-object? form) result (loop (eval form environment)))))))

;;; Environments

(define (interaction-environment) %interaction)

(define (environment . sets)
  (use-feature eval)
  (let ((environment (%make-environment '())))
    (%import-all! sets environment)
    environment))

(define (%report-bindings who version)
  (use-feature eval)
  (%in-range who version 5 5)
  (%known-exports '(scheme r5rs)))

(define (scheme-report-environment version)
  (%make-environment (%report-bindings 'scheme-report-environment version)))

(define (null-environment version)
  (%make-environment (%filter (lambda (binding) (%keyword? (%global-value (cdr binding))))
                              (%report-bindings 'null-environment version))))

;;; The standard bindings

(define (%begin forms)
  (cons (%make-alias 'begin %standard) forms))

;; A keyword whose `expand` takes its name, its operands and the scope, and gives a list of forms.
(define (%splicing-keyword name shape expand)
  (%make-macro (lambda (form scope)
                 (if (%fits? shape (cdr form)) (%begin (expand name (cdr form) scope)) (%bad-syntax form)))))

(define (%auxiliary-keyword name)
  (##rib (lambda (scope . operands) (%bad-syntax (cons name operands))) (cons name '(_ . *)) %keyword-tag))

(define (%expand-include name operands scope)
  (%included-forms name operands))

(define (%expand-declaration name operands scope)
  (if (pair? scope) (%syntax-error (%text "bad syntax, not at the top level") (cons name operands)))
  (let ((operands (%strip operands)))
    (if (eq? name 'import)
        (%import-all! operands scope)
        (%define-library! (car operands) (cdr operands))))
  '())

(define (%install-standard-bindings!)
  (define (define! name value)
    (##field0-set! (%add-cell! name %standard) value))
  (define (define-all! names-and-values)
    (for-each define! (car names-and-values) (cdr names-and-values)))
  (define (define-splicing! name shape expand)
    (define! name (%splicing-keyword name shape expand)))
  (define (define-macro! definition)
    (define! (car definition) (%deferred-macro (cadr definition))))

  ;; R4RS's keywords are in their symbols already.
  (for-each (lambda (name) (define! name (%global-value name)))
            '(quote quasiquote lambda if set! begin define define-syntax let-syntax letrec-syntax
              and or cond case when unless let let* letrec letrec* do syntax-error))
  ;; These only have a meaning inside other forms.
  (for-each (lambda (name) (define! name (%auxiliary-keyword name)))
            '(else => _ ... unquote unquote-splicing syntax-rules))
  (define-splicing! 'include '(_ _ . *) %expand-include)
  (define-splicing! 'include-ci '(_ _ . *) %expand-include)
  (define-splicing! 'import '(_ _ . *) %expand-declaration)
  (define-splicing! 'define-library '((_ _ . *) _ . *) %expand-declaration)
  (define-splicing! 'cond-expand '(_ . *) (lambda (name clauses scope) (%chosen-forms clauses)))
  (for-each define-macro! (append %common-syntax %derived-syntax))
  (define-all! (%derived-syntax-helpers))
  (define-all! (%standard-variables))

  ;; The prompt starts with all of them but the private ones.
  (for-each (lambda (binding)
              (if (not (eq? (car (%cells (%symbol-name (car binding)))) (%code #\%)))
                  (##field0-set! (car binding) (%global-value (cdr binding)))))
            (%definitions %standard)))

;; The rules are looked at when the macro is first used, so that starting takes no time.
(define (%deferred-macro transformer)
  (let ((macro #f))
    (%make-macro (lambda (form scope)
                   (if (not macro) (set! macro (%transformer->macro transformer %standard)))
                   ((%keyword-handler macro) form scope)))))

(%environment)
(if-feature eval (%install-standard-bindings!))

;;; The REPL

(define-override (%abandon-ports!)
  (set! %places '())
  (%abandon-dynamic-state!))

;;; The top level, for eval's expander.
;;;
;;; A global lives in a cell, which is a symbol. The cell's value is the variable's, or a keyword.
;;;
;;; A name that a macro inserts and defines is private to that use of the macro, so it gets a cell that no
;;; name leads to. But it also serves code that finds no other definition. So while the plain name has no
;;; definition, the private one borrows its cell, and moves out when the name is defined again.
;;;
;;;   loan   [cell, 0, 19]
;;;
;;; A place is a cell or a loan. An alias that has been defined has its place instead of its scope.

(define %loan-tag 19)
(define (%make-loan cell) (##rib cell 0 %loan-tag))
(define-integrable (%loan? x) (%tagged? x %loan-tag))
(define-integrable (%place? x) (or (symbol? x) (%loan? x)))

(define-integrable (%global-value cell) (##field0 cell))

(define (%unbound? cell)
  (eq? (%global-value cell) (%host-constant unbound)))

(define (%make-cell value name)
  (##rib value (%symbol-name name) %symbol-tag))

(define (%place-cell place)
  (if (%loan? place) (##field0 place) place))

;;; R4RS has one top level, whose cells are the symbols themselves. R7RS overrides these three.

;; The cell that a symbol refers to, and the one that a definition of it gives a value to.
(define-integrable (%cell-of symbol top-level) symbol)
(define-integrable (%top-level-symbol symbol top-level) symbol)

(define-integrable (%may-borrow? alias) #t)

;;; Meanings

(define (%lookup-top-level x top-level)
  (cond ((symbol? x) (let ((cell (%cell-of x top-level))) (%keyword-or-place cell cell)))
        ((not (%alias? x)) x)
        ((%place? (%alias-scope x)) (%keyword-or-place (%place-cell (%alias-scope x)) (%alias-scope x))) ; seldom
        (else (%lookup (%alias-identifier x) (%alias-scope x)))))

(define-integrable (%keyword-or-place cell place)
  (if (%keyword? (%global-value cell)) (%global-value cell) place))

;;; Definitions

;; The place that a definition of the identifier gives a value to.
(define (%defined-place identifier top-level)
  (cond ((symbol? identifier)
         (let ((cell (%top-level-symbol identifier top-level)))
           (%end-loan! cell)
           cell))
        ((%place? (%alias-scope identifier)) (%alias-scope identifier))
        (else (let ((place (%private-place identifier (%cell-of (%strip identifier) top-level))))
                (##field1-set! identifier place)
                place))))

(define %loans '())

(define (%private-place alias cell)
  (cond ((and (%may-borrow? alias) (or (%end-loan! cell) (%unbound? cell)))
         (%check-room)
         (set! %loans (cons (%make-loan cell) %loans))
         (car %loans))
        (else (%make-cell (%host-constant unbound) cell))))

;; Gives the cell's borrower, if it has one, a copy to keep, and then gives true.
(define (%end-loan! cell)
  (and (pair? %loans)
       (let* ((borrows? (lambda (loan) (eq? (##field0 loan) cell))) ; seldom
              (ended (%filter borrows? %loans)))
         (and (pair? ended)
              (begin (set! %loans (%filter (lambda (loan) (not (borrows? loan))) %loans))
                     (##field0-set! (car ended) (%make-cell (%global-value cell) cell))
                     #t)))))

;;; What the code that uses a loan calls

(define (%borrowed-value loan)
  (let ((cell (##field0 loan)))
    (cond ((%unbound? cell) (%unbound-variable cell))
          ((%keyword? (%global-value cell)) (%keyword-as-variable cell))
          (else (%global-value cell)))))

(define (%define-borrowed! loan value)
  (##field0-set! (##field0 loan) value)
  (%no-value))

(define (%assign-borrowed! loan value)
  (%borrowed-value loan)
  (%define-borrowed! loan value))

;;; Forms in a row

;; For R7RS's macros that are procedures.
(define-integrable (%note-scanned! found top-level) #f)

;; As in a body, each definition is in scope in all the forms, so a first pass finds them.
;; Gives the forms that are left to expand, once macros have been defined and used.
(define (%scan-top-level forms top-level)
  (define (scan found form)
    (%note-scanned! found top-level)
    (let* ((head (and (pair? form) (%lookup (car form) top-level)))
           (name (%keyword-name head)))
      (cond ((not (%keyword? head)) (cons form found))
            ((not (%keyword-syntax head)) (scan found ((%keyword-handler head) form top-level)))
            ((eq? name 'begin) (%fold scan found (%operands head form)))
            ((eq? name 'define-syntax) (%expand form top-level) (cons (%no-value) found))
            (else (if (eq? name 'define) (%defined-place (%defined-name (%operands head form)) top-level))
                  (cons form found)))))
  (reverse (%fold scan '() forms)))

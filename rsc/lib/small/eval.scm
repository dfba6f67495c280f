;;; eval, as an interpreter of source expressions. It makes no code, so it is the same on every host.
;;;
;;; A scope is a chain of bindings that ends in #f. A global variable is its symbol, so field 0 holds
;;; the value of either kind.
;;;
;;;   binding   [value, name, the next binding]
;;;
;;; A body starts with a binding that has no name, and its definitions are put in after that one.

(define (eval expression)
  (use-feature eval)
  (%evaluate expression #f))

;;; Scopes

(define (%binding name scope)
  (cond ((not scope) name)
        ((eq? (##field1 scope) name) scope)
        (else (%binding name (##field2 scope)))))

;; `names` has the form of a lambda's parameters.
(define (%bind names values scope)
  (cond ((pair? names)
         (if (pair? values)
             (%bind (cdr names) (cdr values) (##rib (car values) (car names) scope))
             (error "wrong number of arguments")))
        ((symbol? names) (##rib values names scope))
        ((pair? values) (error "wrong number of arguments"))
        (else scope)))

(define (%body-scope scope)
  (##rib #f #f scope))

(define (%assign! name value scope)
  (##field0-set! (%binding name scope) value)
  (%no-value))

(define (%define! name value scope)
  (if scope (##field2-set! scope (##rib #f name (##field2 scope))))
  (%assign! name value scope))

;;; Expressions

(define (%evaluate x scope)
  (cond ((pair? x)
         ;; A keyword is a name with no procedure as its value, so a variable can hide it.
         (let ((operator (%evaluate-leniently (car x) scope)))
           (if (procedure? operator)
               (%apply operator (%evaluate-each (cdr x) scope))
               (%evaluate-form (car x) (cdr x) scope))))
        (else (let ((value (%evaluate-leniently x scope)))
                (if (eq? value (%host-constant unbound))
                    (error "unbound variable:" x)
                    value)))))

(define (%evaluate-leniently x scope)
  (cond ((symbol? x) (##field0 (%binding x scope)))
        ((pair? x) (%evaluate x scope))
        (else x)))

(define (%evaluate-each expressions scope)
  (if (pair? expressions)
      (cons (%evaluate (car expressions) scope) (%evaluate-each (cdr expressions) scope))
      '()))

(define (%evaluate-sequence expressions scope)
  (cond ((not (pair? expressions)) (%no-value))
        ((pair? (cdr expressions))
         (%evaluate (car expressions) scope)
         (%evaluate-sequence (cdr expressions) scope))
        (else (%evaluate (car expressions) scope))))

(define (%evaluate-body body scope)
  (%evaluate-sequence body (%body-scope scope)))

(define (%make-procedure parameters body scope)
  (lambda arguments (%evaluate-body body (%bind parameters arguments scope))))

;; R4RS 4.1 and 5.2. A form with no operands goes on to the derived ones, which have all that are valid.
(define (%evaluate-form keyword operands scope)
  (if (pair? operands)
      (let ((first (car operands)) (rest (cdr operands)))
        (case keyword
          ((if) (if (%evaluate first scope)
                    (%evaluate (car rest) scope)
                    (%evaluate-sequence (cdr rest) scope)))
          ((quote) first)
          ((lambda) (%make-procedure first rest scope))
          ((set!) (%evaluate first scope) (%assign! first (%evaluate (car rest) scope) scope))
          ((define) (if (pair? first)
                        (%define! (car first) (%make-procedure (cdr first) rest scope) scope)
                        (%define! first (%evaluate (car rest) scope) scope)))
          (else (%evaluate-derived keyword operands scope))))
      (%evaluate-derived keyword operands scope)))

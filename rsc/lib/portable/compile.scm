;;; Compiles eval's tree to Ribbit's six instructions, and runs it.
;;;
;;;   instruction   [operation, operand, next]
;;;
;;; Code is built backwards: each procedure takes `next`, the code that follows, or 0 in tail
;;; position. `stack` lists what the stack will hold when the code runs: a variable, or #f for
;;; a slot that no variable names.

(define (%execute tree)
  (use-feature ##id ##arg2 ##close)
  ((##rib (##rib 0 0 (%compile tree '() 0)) '() %procedure-tag)))

;; Only the Hack machine keeps memory back for the REPL.
(define-integrable (%release-reserve!) #f)
(define-integrable (%make-room-for-repl!) #f)
(define-integrable (%make-room-for-prompt!) #f)
(define-integrable (%check-room) #f)

;;; Instructions

(define-integrable (%call-instruction operand next) (##rib 0 operand next))
(define-integrable (%set-instruction operand next) (##rib 1 operand next))
(define-integrable (%get-instruction operand next) (##rib 2 operand next))
(define-integrable (%const-instruction value next) (##rib 3 value next))
(define-integrable (%if-instruction then else) (##rib 4 then else))

(define (%drop-instruction next)
  (%if-instruction next next))

;; A global operand is any symbol, so a nameless one can hold a procedure of our choice.
(define (%operand-for procedure)
  (##rib procedure "" %symbol-tag))

(define (%counted-call operand count next)
  (if-feature arity-check
              (%const-instruction count (%call-instruction operand next))
              (%call-instruction operand next)))

(define (%primitive-call primitive count next)
  (if-feature prim-no-arity
              (%call-instruction (%operand-for primitive) next)
              (%counted-call (%operand-for primitive) count next)))

;; The code that follows a pushed value: in tail position, a return.
(define (%continue next)
  (if (eq? next 0)
      (%primitive-call (%host-constant (primitive ##id)) 1 0)
      next))

;; Removes slots from under the value. A return does that by itself.
(define (%remove-slots count next)
  (if (or (eq? next 0) (eq? count 0))
      next
      (%remove-slots (- count 1) (%primitive-call (%host-constant (primitive ##arg2)) 2 next))))

;;; Variables

;; A global's symbol, or the number of a local's slot.
(define (%operand variable stack)
  (if (symbol? variable)
      variable
      (let count ((stack stack) (slot 0))
        (if (eq? (car stack) variable) slot (count (cdr stack) (+ slot 1))))))

(define (%check-bound symbol)
  (if (%unbound? symbol) (%unbound-variable symbol)))

;; A global that has a value now needs no check, and nor does one that is in `stack`: the
;; procedure that is being compiled is its value.
(define (%when-bound variable stack next)
  (if (and (symbol? variable) (%unbound? variable) (not (memq variable stack)))
      (%const-instruction variable
                          (%counted-call (%operand-for %check-bound) 1 (%drop-instruction next)))
      next))

;; A VM that asks for %unbound-variable checks the variables that it reads.
(define (%when-readable variable stack next)
  (if-feature %unbound-variable next (%when-bound variable stack next)))

;;; Trees

(define (%compile tree stack next)
  (let ((tag (##field2 tree)) (first (##field0 tree)) (second (##field1 tree)))
    (cond ((pair? tree) (%compile-call first second stack next))
          ((eq? tag %constant-tag) (%const-instruction first (%continue next)))
          ((eq? tag %conditional-tag)
           (%compile first stack (%if-instruction (%compile (car second) stack next)
                                                  (%compile (cdr second) stack next))))
          ((eq? tag %succession-tag)
           (%compile first stack (%drop-instruction (%compile second stack next))))
          ((eq? tag %lambda-tag) (%compile-lambda (car first) (cdr first) second stack next))
          ((eq? tag %assignment-tag)
           (%compile-value first second stack (%when-bound first stack (%compile-store first stack next))))
          ((eq? tag %definition-tag)
           (%compile-value first second
                           (if (%tagged? second %lambda-tag) (append stack (list first)) stack)
                           (%compile-store first stack next)))
          (else (%when-readable tree stack
                                (%get-instruction (%operand tree stack) (%continue next)))))))

(define (%compile-store variable stack next)
  (%set-instruction (%operand variable (cons #f stack))
                    (%const-instruction (%no-value) (%continue next))))

;; Under the parameters lie the frame, the procedure (unless closures are flat) and what it captured.
(define (%compile-lambda variables rest body stack next)
  (let* ((captured (cons #f (if-feature flat-closure stack (cons #f stack))))
         (inner (append variables (if rest (cons rest captured) captured)))
         (code (##rib (+ (* (length variables) 2) (if rest 1 0))
                      (if-feature callers %owner 0)
                      (%compile body inner 0))))
    (%const-instruction (##rib code '() %procedure-tag)
                        (%primitive-call (%host-constant (primitive ##close)) 1 (%continue next)))))

;; Pushes the values, whose slots get the names, and goes on with (finish stack).
(define (%compile-values trees names stack finish)
  (if (null? trees)
      (finish stack)
      (%compile (car trees) stack
                (%compile-values (cdr trees)
                                 (and names (cdr names))
                                 (cons (and names (car names)) stack)
                                 finish))))

(define (%compile-call operator arguments stack next)
  (let ((count (length arguments)))
    (cond ((or (symbol? operator) (%variable? operator))
           (%compile-values arguments #f stack
                            (lambda (stack)
                              (%when-readable operator stack
                                              (%counted-call (%operand operator (%with-count stack))
                                                             count
                                                             (if (%keeps-caller? operator) (%continue next) next))))))
          ;; A let: the values stay on the stack as its variables.
          ((and (%tagged? operator %lambda-tag)
                (not (cdr (##field0 operator)))
                (= (length (car (##field0 operator))) count))
           (%compile-values arguments (car (##field0 operator)) stack
                            (lambda (stack)
                              (%compile (##field1 operator) stack (%remove-slots count next)))))
          (else (let ((procedure (%make-variable 'let)))
                  (%compile operator stack
                            (%compile-call procedure arguments (cons procedure stack)
                                           (%remove-slots 1 next))))))))

(define (%with-count stack)
  (if-feature arity-check (cons #f stack) stack))

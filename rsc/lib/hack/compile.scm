;;; Compiles eval's tree to the Hack VM's instructions, [handler, operand, next], and runs it.
;;; The VM's source says what each handler does.
;;;
;;; Code is built backwards: `next` is the code that follows, or #f in tail position.
;;; `frame` lists what the frame's cells will hold, from the top: a variable, or #f.
;;;
;;; The debugger finds the names of variables in fields that the VM never reads. An instruction that
;;; leaves a procedure has `frame` for its next, and one that ends a `let` has the variable for its operand.
;;; For `where`, a procedure's `frame` ends in its owner instead of (), once the procedure is compiled.

(define (%execute tree)
  (use-feature %car %cdr %+ %- %* %quotient %remainder %vector-ref %= %< %> %<= %>=)
  (if-feature (or r7rs hack/classic)
              #f
              (use-feature %bitwise-and %bitwise-ior %bitwise-xor %bitwise-not %arithmetic-shift))
  (let ((code (##rib (%compile tree '(#f) #f) 0 %procedure-tag)))
    (%take-up-reserve! tree)
    (code)))

;;; Instructions

(define-syntax %handler
  (syntax-rules ()
    ((_ step ...) (%host-constant (handler step ...)))))

(define-syntax %instruction
  (syntax-rules ()
    ((_ (step ...) operand next) (%make-instruction operand next (%handler step ...)))
    ((_ (step ...) next) (%make-step next (%handler step ...)))))

(define-syntax %table
  (syntax-rules ()
    ((_ entry ...) (%host-constant (table (entry ...))))))

(define (%make-instruction operand next handler) (##rib handler operand next))
(define (%make-step next handler) (##rib handler 0 next))

;; The compiler makes its own lists, so it can skip the checks of `length`.
(define (%count list)
  (let loop ((count 0) (list list))
    (if (null? list) count (loop (+ count 1) (##field1 list)))))

(define (%cell-count frame)
  (%untag (%count frame)))

(define (%offset variable frame)
  (let count ((frame frame) (words 0))
    (if (eq? (##field0 frame) variable)
        (%untag words)
        (count (##field1 frame) (+ words 3)))))

;; The code that follows a value: in tail position, a return.
(define (%continue frame next)
  (or next (%instruction (return) (%cell-count frame) frame)))

;; `frame` has the new cell already. A deep one checks the stack every 16 cells.
(define (%push frame next)
  (cond ((eq? (%bit-and (%count frame) 15) 0) (%instruction (push check_stack) next))
        ((assq (##field0 next) (%table (#(local) . #(push local))
                                       (#(constant) . #(push constant))))
         => (lambda (entry) (##rib (##field1 entry) (##field1 next) (##field2 next))))
        (else (%instruction (push) next))))

;;; Variables. One that is assigned lives in a box, since closures and continuations copy cells.

(define-integrable (%boxed? variable) (##field1 variable))

(define (%box-variables variables frame next)
  (cond ((null? variables) next)
        ((%boxed? (##field0 variables))
         (let ((offset (%offset (##field0 variables) frame))) ; seldom
           (%instruction (local box) offset
                         (%instruction (store) offset (%box-variables (##field1 variables) frame next)))))
        (else (%box-variables (##field1 variables) frame next))))

;; Adds the variables of `frame` that the tree uses to `found`.
(define (%captured tree frame found)
  (cond ((%variable? tree) (if (and (memq tree frame) (not (memq tree found))) (cons tree found) found))
        ((or (%fixnum? tree) (symbol? tree) (%tagged? tree %constant-tag)) found)
        (else (%captured (##field1 tree) frame (%captured (##field0 tree) frame found)))))

;;; Trees

(define (%compile tree frame next)
  (let ((first (##field0 tree)) (second (##field1 tree)))
    (cond ((pair? tree) (%compile-call tree frame next))
          ((%tagged? tree %conditional-tag)
           (%compile-test first frame (%compile (car second) frame next) (%compile (cdr second) frame next)))
          ((%tagged? tree %succession-tag) (%compile first frame (%compile second frame next)))
          (else (%compile-simple tree first second frame (%continue frame next))))))

(define (%compile-simple tree first second frame next)
  (cond ((%variable? tree)
         (%make-instruction (%offset tree frame) next (if second (%handler local field0) (%handler local))))
        ((%tagged? tree %constant-tag) (%instruction (constant) first next))
        ((symbol? tree) (%instruction (global) tree next))
        ((%tagged? tree %lambda-tag) (%compile-lambda (car first) (cdr first) second frame next))
        ((%variable? first)
         (%compile-value first second frame
                         (%instruction (right_result local set_field0) (%offset first frame) next))) ; seldom
        (else
         (let ((code (%compile-value first second frame
                                     (%instruction (set_global) first
                                                   (%instruction (constant) (%no-value) next)))))
           ;; set! reads the variable first, so that an unbound one is an error.
           (if (%tagged? tree %definition-tag) code (%instruction (global) first code))))))

(define (%compile-lambda required rest body frame next)
  (let* ((captured (%captured body frame '()))
         (reversed (%reverse-onto required '()))
         (parameters (if rest (cons rest reversed) reversed))
         (inner (%reverse-onto (%reverse-onto captured '()) (if (null? parameters) (list #f) parameters)))
         (code (%box-variables parameters inner (%compile body inner #f)))
         (count (%count required)))
    (if-feature callers (set-cdr! (%last-pair inner) %owner))
    (if (and (null? captured) (not rest))
        (%instruction (constant) (##rib code count %procedure-tag) next)
        (let ((entry (%make-instruction (%untag count) code ; seldom
                                        (if rest (%handler enter_rest) (%handler enter_closure)))))
          (let capture ((captured captured)
                        (frame (append captured frame))
                        (next (%instruction (arguments) (%cell-count captured) (%instruction (close) entry next))))
            (if (null? captured)
                next
                (capture (cdr captured)
                         (cdr frame)
                         (%instruction (local) (%offset (car captured) (cdr frame)) (%push frame next)))))))))

;;; Calls of the built-in procedures that have an instruction. The guard notices a redefinition.

(define (%inline-handler tree unary binary)
  (let* ((operator (##field0 tree))
         (entry (and (symbol? operator)
                     (pair? (##field1 tree))
                     (let ((more (##field1 (##field1 tree))))
                       (cond ((null? more) (assq operator unary))
                             ((null? (##field1 more)) (assq operator binary))
                             (else #f))))))
    (and entry (##field1 entry))))

;; The entries that come last are for names that R7RS's prompt does not start with, and the classic board's lacks.
(define-syntax %table-with-spare
  (syntax-rules ()
    ((_ (entry ...) (spare ...)) (if-feature (or r7rs hack/classic) (%table entry ...) (%table entry ... spare ...)))))

(define (%operation-handler call)
  (%inline-handler call
                   (%table-with-spare ((car . #((guard car 1) car))
                                       (cdr . #((guard cdr 1) cdr)))
                                      ((bitwise-not . #((guard bitwise-not 1) bitwise_not))))
                   (%table-with-spare ((+ . #((guard + 2) add))
                                       (- . #((guard - 2) subtract))
                                       (cons . #((guard cons 2) cons))
                                       (* . #((guard * 2) multiply))
                                       (quotient . #((guard quotient 2) quotient))
                                       (remainder . #((guard remainder 2) remainder))
                                       (vector-ref . #((guard vector-ref 2) vector_ref)))
                                      ((bitwise-and . #((guard bitwise-and 2) bitwise_and))
                                       (bitwise-ior . #((guard bitwise-ior 2) bitwise_ior))
                                       (bitwise-xor . #((guard bitwise-xor 2) bitwise_xor))
                                       (arithmetic-shift . #((guard arithmetic-shift 2) arithmetic_shift))))))

(define (%test-handler call)
  (%inline-handler call
                   (%table (null? . #((guard null? 1) if_null))
                           (pair? . #((guard pair? 1) if_pair))
                           (not . #((guard not 1) if_false)))
                   (%table (= . #((guard = 2) if_equal))
                           (< . #((guard < 2) if_less))
                           (eq? . #((guard eq? 2) if_eq))
                           (> . #((guard > 2) if_greater))
                           (<= . #((guard <= 2) if_at_most))
                           (>= . #((guard >= 2) if_at_least)))))

(define (%compile-operation handler operands frame operand next)
  (let ((code (##rib handler operand next)))
    (if (null? (cdr operands))
        (%compile (car operands) frame code)
        (%compile-operands (car operands) (cadr operands) frame code))))

;; Leaves the first value in ACC and the second in RIGHT.
(define (%compile-operands left right frame next)
  (%compile left frame
            (cond ((%tagged? right %constant-tag) (%instruction (right_constant) (##field0 right) next))
                  ((%variable? right)
                   (%make-instruction (%offset right frame) next
                                      (if (%boxed? right) (%handler right_local right_field0) (%handler right_local))))
                  (else (let ((frame (cons #f frame)))
                          (%push frame (%compile right frame (%instruction (right_pop) next))))))))

(define (%compile-test tree frame then otherwise)
  (cond ((and (pair? tree) (%test-handler tree))
         => (lambda (handler) (%compile-operation handler (cdr tree) frame then otherwise)))
        ((%tagged? tree %constant-tag) (if (##field0 tree) then otherwise))
        ((%tagged? tree %conditional-tag)
         (%compile-test (##field0 tree) frame
                        (%compile-test (car (##field1 tree)) frame then otherwise) ; seldom
                        (%compile-test (cdr (##field1 tree)) frame then otherwise)))
        (else (%compile tree frame (%instruction (if) then otherwise)))))

;;; Other calls

(define (%compile-call call frame next)
  (let ((operator (car call)) (arguments (cdr call)))
    (cond ((%operation-handler call)
           => (lambda (handler) (%compile-operation handler arguments frame 0 (%continue frame next))))
          ((%test-handler call)
           (let ((next (%continue frame next)))
             (%compile-test call frame (%instruction (truth) next) (%instruction (constant) #f next)))) ; seldom
          ((and (%tagged? operator %lambda-tag)
                (not (cdr (##field0 operator)))
                (eq? (%count (car (##field0 operator))) (%count arguments)))
           (%compile-let (car (##field0 operator)) arguments (##field1 operator) frame next))
          (else (%compile-arguments operator
                                    (if (null? arguments) (list (%unspecified-tree)) arguments)
                                    frame
                                    (%call-instruction operator (%count arguments) frame
                                                       (if (%keeps-caller? operator) (%continue frame next) next)))))))

;; The values stay on the stack as the variables.
(define (%compile-let variables values body frame next)
  (if (null? variables)
      (%compile body frame next)
      (let* ((inner (cons (car variables) frame))
             (code (%push inner (%compile-let (cdr variables) (cdr values) body inner
                                              (and next (%instruction ((drop 1)) (car variables) next))))))
        (%compile (car values) frame (if (%boxed? (car variables)) (%instruction (box) code) code)))))

;; Leaves the last argument in ACC, and the procedure in RIGHT unless it is a global.
(define (%compile-arguments operator arguments frame call)
  (cond ((pair? (cdr arguments))
         (let ((inner (cons #f frame)))
           (%compile (car arguments) frame
                     (%push inner (%compile-arguments operator (cdr arguments) inner call))))) ; seldom
        ((symbol? operator) (%compile (car arguments) frame call))
        (else (%compile-operands (car arguments) operator frame call)))) ; seldom

(define (%call-instruction operator count frame next)
  (let ((global? (symbol? operator)))
    (cond ((and next global? (assq count (%table (1 . #(push (arguments 1) call_global))
                                                 (2 . #(push (arguments 2) call_global)))))
           => (lambda (entry) (##rib (##field1 entry) operator next)))
          (else
           (%instruction (push arguments) (%untag count)
                         (if next
                             (if global?
                                 (%instruction (call_global) operator next)
                                 (%instruction (call_value) next))
                             (%instruction (slide) (%cell-count frame)
                                           (if global?
                                               (%instruction (tail_call_global) operator frame)
                                               (%instruction (tail_call) frame)))))))))

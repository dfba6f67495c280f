;;; R7RS 6.10: multiple values, dynamic-wind, and continuations that know of both.
;;;
;;;   values   [list of the values, 0, 14], for any number of them but one

(define (%list->values results)
  (if (and (pair? results) (null? (cdr results)))
      (car results)
      (##rib results 0 %values-tag)))

(define (%values->list result)
  (if (%tagged? result %values-tag) (##field0 result) (list result)))

(define (values . results) (%list->values results))

(define (call-with-values producer consumer)
  (use-feature dynamic-state)
  (%apply (%procedure 'call-with-values consumer)
          (%values->list ((%procedure 'call-with-values producer)))))

;; Each clause is (arity . procedure). An arity has the shape of the procedure's formals.
(define (%case-lambda clauses)
  (define (accepts? arity arguments)
    (if (pair? arity)
        (and (pair? arguments) (accepts? (cdr arity) (cdr arguments)))
        (or (not (null? arity)) (null? arguments))))
  (define (dispatch . arguments)
    (let try ((clauses clauses))
      (cond ((null? clauses) (%wrong-argument-count dispatch (length arguments)))
            ((accepts? (car (car clauses)) arguments) (%apply (cdr (car clauses)) arguments))
            (else (try (cdr clauses))))))
  dispatch)

;;; Winding

;; The dynamic-winds that control is inside, innermost first: (depth bindings before . after) each.
(define %winds '())

(define (%wind-depth winds)
  (if (null? winds) 0 (car (car winds))))

(define (dynamic-wind before thunk after)
  (use-feature dynamic-state)
  (%procedure 'dynamic-wind thunk)
  (%procedure 'dynamic-wind after)
  ((%procedure 'dynamic-wind before))
  (let ((outer %winds))
    (set! %winds (cons (cons (+ (%wind-depth outer) 1) (cons %dynamic-bindings (cons before after))) outer))
    (let ((result (thunk)))
      (set! %winds outer)
      (after)
      result)))

;; Leaves the winds that `target` lacks, and then enters those that it has.
(define (%rewind! target)
  (define (run select winds)
    (let ((wind (cdr (car winds))))
      (set! %winds (cdr winds))
      (set! %dynamic-bindings (car wind))
      ((select (cdr wind)))))
  (cond ((eq? %winds target))
        ((> (%wind-depth %winds) (%wind-depth target))
         (run cdr %winds)
         (%rewind! target))
        (else (%rewind! (cdr target))
              (run car target)
              (set! %winds target))))

;; What call/cc gives the machine's continuation to, in a program with the feature `dynamic-state`.
(define (%keeping-dynamic-state receiver)
  (let ((winds %winds) (bindings %dynamic-bindings))
    (lambda (continuation)
      (receiver (lambda results
                  ;; A thread can loop through a continuation alone.
                  (if-feature scheduler (%tick))
                  (%rewind! winds)
                  (set! %dynamic-bindings bindings)
                  (continuation (%list->values results)))))))

;; After an error that nothing has handled. No `after` thunk runs.
(define-integrable (%abandon-dynamic-state!)
  (set! %winds '())
  (set! %dynamic-bindings '()))

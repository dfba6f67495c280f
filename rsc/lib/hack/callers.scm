;;; Finds the owners of the calls that have not returned, for textbook/where.scm.
;;; The code that a call returns to ends in the list of its frame, and that list ends in its owner.

;; The stack's cells go by their numbers, since the collector does not expect a variable to hold one.
;; After them come those that call/cc has moved to the heap.
(define (%visit-callers)
  (do ((cell (##+ (%value-at (%address "SP")) 0) (##+ cell 1)))
      ((eq? cell (%address "STACK_BASE")))
    (%visit-cell (##field0 (%untag cell)) (##field2 (%untag cell))))
  (do ((cell (%value-at (%address "SAVED")) (##field1 cell)))
      ((not (%in-heap? cell)))
    (%visit-cell (##field0 cell) (##field2 cell))))

(define (%in-heap? x)
  (not (or (%fixnum? x) (%constant? x))))

;; A test that has called its hook waits in a cell's value. Any other value but a pair leads nowhere.
(define (%visit-cell value return)
  (if (not (pair? value)) (%follow-to-owner value))
  (%follow-to-owner return))

;; The library's code may go round in a loop, and then `fast` catches up with `slow`.
(define (%follow-to-owner code)
  (define (after x) (if (pair? x) (cdr x) (##field2 x)))
  (let follow ((fast code) (slow code) (slow-moves? #f))
    (cond ((%owner? fast) (%note-caller! fast))
          ((and (%in-heap? fast) (not (eq? (after fast) slow)))
           (follow (after fast) (if slow-moves? (after slow) slow) (not slow-moves?))))))

;;; call/cc for any Ribbit VM. The stack is a list, so nothing is copied.
;;;
;;;   frame   [the caller's stack, the procedure, the instruction to return to]

;; The first frame on a stack. The other cells are pairs, with 0 in field 2.
(define (%first-frame stack)
  (if (##eqv? (##field2 stack) 0)
      (%first-frame (##field1 stack))
      stack))

;; The frame of the running procedure, found through a closure, which captures the stack.
(define-syntax %current-frame
  (syntax-rules ()
    ((_) (%first-frame (##field1 (##close %first-frame))))))

;; A continuation makes its own frame return to where the call of %call/cc would have.
(define (%call/cc receiver)
  (let ((captured (%current-frame)))
    (receiver (lambda (value)
                (let ((frame (%current-frame)))
                  (##field0-set! frame (##field0 captured))
                  (##field2-set! frame (##field2 captured))
                  value)))))

;;; %exit for a Ribbit VM that has no primitive for it. The status is lost.

;; The continuation of the whole program ends with the host's halt instruction.
(define (%exit status)
  (let ((frame (%current-frame)))
    (let outermost ((below frame))
      (if (##rib? (##field0 below))
          (outermost (%first-frame (##field0 below)))
          (begin (##field0-set! frame (##field0 below))
                 (##field2-set! frame (##field2 below)))))))

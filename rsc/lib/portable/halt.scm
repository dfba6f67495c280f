;;; %exit for a Ribbit VM that has no primitive for it. The status is lost.

(define (%outermost-frame frame)
  (if (##rib? (##field0 frame))
      (%outermost-frame (%first-frame (##field0 frame)))
      frame))

;; The continuation of the whole program ends with the host's halt instruction, so this returns there.
(define (%exit status)
  (let* ((frame (%current-frame))
         (outermost (%outermost-frame frame)))
    (##field0-set! frame (##field0 outermost))
    (##field2-set! frame (##field2 outermost))
    status))

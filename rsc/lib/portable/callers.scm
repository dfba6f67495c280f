;;; Finds the owners of the calls that have not returned, for textbook/where.scm.
;;; A frame holds its procedure, whose code holds its owner. With flat closures a frame has no procedure.

(define (%visit-callers)
  (let next ((frame (%current-frame)))
    (let ((procedure (##field1 frame)))
      (if (and (procedure? procedure) (##rib? (##field0 procedure)))
          (%note-caller! (##field1 (##field0 procedure)))))
    (if (##rib? (##field0 frame)) (next (%first-frame (##field0 frame))))))

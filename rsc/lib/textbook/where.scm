;;; (where) lists the procedures that were running at the last error.
;;;
;;;   owner   [the name of a procedure, the owner that it is written inside or #f, 35]
;;;
;;; eval's compiler leaves each procedure's owner in a field that the VM never reads, so running costs nothing.
;;; A procedure with no name of its own has the owner of the code around it.

(define %owner-tag 35)
(define-integrable (%owner? x) (%tagged? x %owner-tag))

;; The owner of the code that is being compiled.
(define %owner #f)

(define (%compile-named target tree stack next)
  (let ((outer %owner))
    (if (or (not outer) (%tagged? tree %lambda-tag))
        (set! %owner (##rib (if (symbol? target) target (##field0 target)) outer %owner-tag)))
    (let ((code (%compile tree stack next)))
      (set! %owner outer)
      code)))

;;; After an error

;; Outermost first, each once.
(define %callers '())
(define %most-callers 20)

(define (%remember-callers!)
  (set! %owner #f)
  (set! %callers '())
  (%visit-callers))

(define (%note-caller! x)
  (if (and (%owner? x) (not (memq x %callers)) (< (length %callers) %most-callers))
      (set! %callers (cons x %callers))))

(define (where)
  (use-feature callers)
  (%print-to-console)
  (if (null? %callers) (%emit-text (%text "no procedure of yours is known to have been running\n")))
  (for-each %print-owner (reverse %callers)))

(define (%print-owner owner)
  (%print (##field0 owner) #f)
  (cond ((##field1 owner) (%emit-text (%text " in ")) (%print-owner (##field1 owner)))
        (else (%emit (%code #\newline)))))

(cond-expand
 ((host hack) (##include-once (ribbit "hack/callers")))
 (else (##include-once (ribbit "portable/callers"))))

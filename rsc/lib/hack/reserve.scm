;;; Keeps the REPL usable when the heap is full, so that the user can always free memory, or leave.
;;;
;;; The REPL reads and compiles in a reserve, which the VM holds back while the user's code runs. But what
;;; the REPL builds can outlive the line: a new symbol, a quoted list, a procedure, the history. So once
;;; the rest of the heap is full, the history is forgotten, and a form that would keep anything is refused.

(define-integrable (%release-reserve!) (%hold-reserve! #f))

;; Holds the reserve back, and says whether all of it is free.
(define-integrable (%reserve-whole?)
  (or (%hold-reserve! #t) (%reserve-whole-without-history?)))

(define (%reserve-whole-without-history?)
  (%forget-history)
  (%hold-reserve! #t))

;; Comes before the code of `tree` runs.
(define-integrable (%take-up-reserve! tree)
  (if (not (%reserve-whole?))
      (cond ((%keeps-memory? tree) (%refuse-for-memory))
            ((%plain-exit? tree) (%release-reserve!)))))

;; Comes before the expander keeps something, such as a macro.
(define (%check-room)
  (if (%reserve-whole?) (%release-reserve!) (%refuse-for-memory)))

(define (%refuse-for-memory)
  (%release-reserve!)
  (%out-of-memory))

;; Comes before the first prompt, and after each error.
(define-integrable (%make-room-for-prompt!)
  (%reserve-whole?)
  (%release-reserve!))

;; If it was the REPL itself that ran out of memory, its history has to go.
(define (%make-room-for-repl!)
  (if (<= (%peek (%address "SPENT_RESERVE")) (%address "ERROR_RESERVE")) (%forget-history)))

(define (%keeps-memory? tree)
  (cond ((or (null? tree) (symbol? tree)) #f)
        ((%tagged? tree %constant-tag)
         (and (##rib? (##field0 tree)) (not (%constant? (##field0 tree)))))
        ((or (%tagged? tree %lambda-tag) (and (%tagged? tree %definition-tag) (%unbound? (##field0 tree)))))
        (else (or (%keeps-memory? (##field0 tree)) (%keeps-memory? (##field1 tree))))))

;; Whether the tree is (exit constant), which needs room for its list of arguments.
(define (%plain-exit? tree)
  (and (%fits? '(_ _) tree) (eq? (##field0 (car tree)) exit) (%tagged? (cadr tree) %constant-tag)))

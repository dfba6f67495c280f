;;; The dynamic environment, which holds parameters and exception handlers.

;; A list of (key . value), innermost first. A continuation brings back its own.
(define %dynamic-bindings '())

(define (%dynamic-value key default)
  (let ((binding (assq key %dynamic-bindings)))
    (if binding (cdr binding) default)))

(define (%with-dynamic-bindings bindings thunk)
  (use-feature dynamic-state)
  (let ((outer %dynamic-bindings))
    (set! %dynamic-bindings bindings)
    (let ((result (thunk)))
      (set! %dynamic-bindings outer)
      result)))

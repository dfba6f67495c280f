;;; SRFI 26: a procedure from a call with slots in it.

(define-library (srfi 26)
  (export cut cute)
  (import (scheme base))
  (begin
    ;; Moves the operands into the call one by one. With #t first, an expression goes into the bindings.
    (define-syntax fill-slots
      (syntax-rules (<> <...>)
        ((_ early? bindings slots call) (let bindings (lambda slots call)))
        ((_ early? bindings (slot ...) (part ...) <...>) (let bindings (lambda (slot ... . rest) (apply part ... rest))))
        ((_ early? bindings slots call <...> . more) (syntax-error "<...> must come last"))
        ((_ early? bindings (slot ...) (part ...) <> . more) (fill-slots early? bindings (slot ... x) (part ... x) . more))
        ((_ #f bindings slots (part ...) next . more) (fill-slots #f bindings slots (part ... next) . more))
        ((_ #t (binding ...) slots (part ...) next . more) (fill-slots #t (binding ... (x next)) slots (part ... x) . more))))

    (define-syntax cut
      (syntax-rules ()
        ((_ operator . operands) (fill-slots #f () () () operator . operands))))

    (define-syntax cute
      (syntax-rules ()
        ((_ operator . operands) (fill-slots #t () () () operator . operands))))))

;;; In place of portable/primitives: the same operations with no checks, over Ribbit's raw primitives.

;; A host may have its own version of these.
(define (%tagged? x tag) (and (##rib? x) (##eqv? (##field2 x) tag)))
(define (%pair? x) (%tagged? x 0))

;; Its versions of the rest would bring their checks with them. On Hack those are part of the instructions,
;; and a failed one prints "error" and halts.
(cond-expand
 ((host hack))
 (else (%raw-primitives-only)))

(define-integrable (%cons a b) (##rib a b 0))
(define-integrable (%null? x) (##eqv? x '()))
(define-integrable (%not x) (if x #f #t))
(define-integrable (%fixnum? x) (if (##rib? x) #f #t))

(define-integrable (%car pair) (##field0 pair))
(define-integrable (%cdr pair) (##field1 pair))
(define (%set-car! pair x) (##field0-set! pair x) (%no-value))
(define (%set-cdr! pair x) (##field1-set! pair x) (%no-value))

(define-integrable (%+ a b) (##+ a b))
(define-integrable (%- a b) (##- a b))
(define-integrable (%* a b) (##* a b))
(define-integrable (%quotient a b) (##quotient a b))
(define (%remainder a b) (##- a (##* b (##quotient a b))))

(define-integrable (%= a b) (##eqv? a b))
(define-integrable (%< a b) (##< a b))
(define-integrable (%> a b) (##< b a))
(define-integrable (%<= a b) (%not (##< b a)))
(define-integrable (%>= a b) (%not (##< a b)))

;; The pair that holds element i of a string or a vector.
(define (%cell sequence i)
  (list-tail (%cells sequence) i))

(define (%vector-ref sequence i) (%car (%cell sequence i)))
(define (%vector-set! sequence i x) (%set-car! (%cell sequence i) x))
(define %string-code %vector-ref)
(define %string-code-set! %vector-set!)

(define (%filled-sequence size fill tag)
  (let loop ((left size) (cells '()))
    (if (##eqv? left 0)
        (%sequence cells tag)
        (loop (##- left 1) (%cons fill cells)))))

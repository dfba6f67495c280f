;;; R4RS 6.8: vectors.

(define (make-vector size . fill)
  (%filled-sequence (%in-range 'make-vector size 0 %fixnum-max)
                    (%optional 'make-vector fill 0)
                    %vector-tag))

(define (vector . elements) (list->vector elements))

(define (list->vector list)
  (%sequence (%append 'list->vector list '()) %vector-tag))

(define (vector->list vector)
  (append (%cells (%vector 'vector->list vector)) '()))

(define (vector-length vector)
  (%size (if (vector? vector) vector (%vector 'vector-length vector))))

(define-integrable (vector-ref vector i) (%vector-ref vector i))
(define-integrable (vector-set! vector i x) (%vector-set! vector i x))

(define (vector-fill! vector fill)
  (%fill! 'vector-fill! (%vector 'vector-fill! vector) fill))

(define (%fill! who sequence fill)
  (let loop ((cells (%cells (%mutable who sequence))))
    (if (pair? cells)
        (begin (set-car! cells fill)
               (loop (cdr cells))))))

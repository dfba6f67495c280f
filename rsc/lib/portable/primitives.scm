;;; The checked primitives, written over Ribbit's raw ones.
;;;
;;; A host that declares a primitive with one of these names replaces the definition here.
;;; Either way the common case is done at once, and every other goes to NAME/slow.

(define-integrable (%cons a b) (##rib a b 0))
(define-integrable (%null? x) (##eqv? x '()))
(define-integrable (%not x) (if x #f #t))
(define-integrable (%fixnum? x) (if (##rib? x) #f #t))

(define (%tagged? x tag) (and (##rib? x) (##eqv? (##field2 x) tag)))
(define (%pair? x) (and (##rib? x) (##eqv? (##field2 x) 0)))

(define (%car pair) (if (%pair? pair) (##field0 pair) (%car/slow pair)))
(define (%cdr pair) (if (%pair? pair) (##field1 pair) (%cdr/slow pair)))

(define (%set-car! pair x)
  (if (%pair? pair)
      (begin (##field0-set! pair x) (%no-value))
      (%set-car!/slow pair x)))

(define (%set-cdr! pair x)
  (if (%pair? pair)
      (begin (##field1-set! pair x) (%no-value))
      (%set-cdr!/slow pair x)))

;;; Arithmetic. The host has one bit more than a fixnum, so a raw sum or difference is exact.

(define-integrable (%both-fixnums? a b) (if (##rib? a) #f (%fixnum? b)))

(define (%fixnum-range? n)
  (if (##< n %fixnum-min) #f (%not (##< %fixnum-max n))))

(define (%+ a b)
  (if (and (%both-fixnums? a b) (%fixnum-range? (##+ a b)))
      (##+ a b)
      (%+/slow a b)))

(define (%- a b)
  (if (and (%both-fixnums? a b) (%fixnum-range? (##- a b)))
      (##- a b)
      (%-/slow a b)))

;; A raw product could wrap, so divide the limit instead.
(define (%product-fits? a b)
  (define (raw-abs n) (if (##< n 0) (##- 0 n) n))
  (or (##eqv? b 0)
      (let ((limit (if (##eqv? (##< a 0) (##< b 0)) %fixnum-max (##+ %fixnum-max 1))))
        (%not (##< (##quotient limit (raw-abs b)) (raw-abs a))))))

(define (%* a b)
  (if (and (%both-fixnums? a b) (%product-fits? a b))
      (##* a b)
      (%*/slow a b)))

(define (%quotient a b)
  (if (and (%both-fixnums? a b) (%not (##eqv? b 0)) (%fixnum-range? (##quotient a b)))
      (##quotient a b)
      (%quotient/slow a b)))

(define (%remainder a b)
  (if (and (%both-fixnums? a b) (%not (##eqv? b 0)))
      (##- a (##* b (##quotient a b)))
      (%remainder/slow a b)))

(define (%= a b) (if (%both-fixnums? a b) (##eqv? a b) (%=/slow a b)))
(define (%< a b) (if (%both-fixnums? a b) (##< a b) (%</slow a b)))
(define (%> a b) (if (%both-fixnums? a b) (##< b a) (%>/slow a b)))
(define (%<= a b) (if (%both-fixnums? a b) (%not (##< b a)) (%<=/slow a b)))
(define (%>= a b) (if (%both-fixnums? a b) (%not (##< a b)) (%>=/slow a b)))

;;; Strings and vectors

;; The pair that holds element i, or #f if the type or the index is wrong.
(define (%cell sequence tag i)
  (and (##rib? sequence)
       (##eqv? (##field2 sequence) tag)
       (%fixnum? i)
       (%not (##< i 0))
       (##< i (%size sequence))
       (let walk ((cell (%cells sequence)) (i i))
         (if (##eqv? i 0) cell (walk (##field1 cell) (##- i 1))))))

(define (%vector-ref vector i)
  (let ((cell (%cell vector %vector-tag i)))
    (if cell (##field0 cell) (%vector-ref/slow vector i))))

(define (%vector-set! vector i x)
  (let ((cell (%cell vector %vector-tag i)))
    (if cell (%set-car! cell x) (%vector-set!/slow vector i x))))

(define (%string-code string i)
  (let ((cell (%cell string %string-tag i)))
    (if cell (##field0 cell) (%string-code/slow string i))))

(define (%string-code-set! string i code)
  (let ((cell (%cell string %string-tag i)))
    (if cell (%set-car! cell code) (%string-code-set!/slow string i code))))

(define (%filled-sequence size fill tag)
  (let loop ((left size) (cells '()))
    (if (##eqv? left 0)
        (##rib cells size tag)
        (loop (##- left 1) (%cons fill cells)))))

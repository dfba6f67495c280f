;;; The raw operations on ribs, for a program that expects Ribbit's lists inside strings, vectors and bignums.
;;;
;;; Such an object is *exposed* as soon as the program looks inside it: its array is turned back into a list for good.
;;; In a program's own code, the compiler takes `##field0` to mean `%raw-field0`, and likewise the others.

(##include-once (ribbit "common/marks"))

(define-integrable (%list-tag? tag)
  (or (eq? tag %string-tag) (eq? tag %vector-tag) (eq? tag %bignum-tag) (eq? tag %bytevector-tag)))

(define-integrable (%as-ribs x)
  (if (and (##rib? x) (%list-tag? (##field2 x))) (%expose! x))
  x)

(define (%expose! x)
  (%note-exposure!)
  (cond ((%tagged? x %bytevector-tag) (if (vector? (##field0 x)) (%expose! (##field0 x))))
        ((%tagged? x %bignum-tag) (if-feature (and bignum native-bignums) (%expose-bignum! x)))
        (else (%forget-index! (##field0 x))
              (##field0-set! x (%cells x)))))

(define (%note-exposure!)
  (use-feature exposed-lists)
  (set! %lists-exposed? #t))

(define-integrable (%raw-rib a b tag)
  (if (%list-tag? tag) (%note-exposure!))
  (##rib a b tag))

(define-integrable (%raw-field0 x) (##field0 (%as-ribs x)))
(define-integrable (%raw-field0-set! x value) (##field0-set! (%as-ribs x) value))
(define-integrable (%raw-field1-set! x value) (##field1-set! (%as-ribs x) value))

(define-integrable (%raw-field2-set! x tag)
  (if (%list-tag? tag) (%note-exposure!))
  (##field2-set! (%as-ribs x) tag))

(define-override rib %raw-rib)
(define-override field0 %raw-field0)
(define-override field0-set! %raw-field0-set!)
(define-override field1-set! %raw-field1-set!)
(define-override field2-set! %raw-field2-set!)

;;; The arguments of a program's own primitives, whose text may go through any ribs that it is given.

(define (%as-ribs-throughout x)
  (cond ((##rib? x) (%expose-parts! x) (%restore-tags!)))
  x)

;; What has been met is marked, and so is no longer of any of these types.
(define (%expose-parts! x)
  (cond ((or (pair? x) (vector? x) (%ratnum? x) (%compnum? x) (if-feature records (%tagged? x %record-tag) #f))
         (%mark! (%as-ribs x) #f)
         (%expose-parts! (##field0 x))
         (%expose-parts! (##field1 x)))
        ((symbol? x) (%as-ribs (%symbol-name x)))
        (else (%as-ribs x))))

;;; Indexing an exposed sequence

;; A walk this short is quicker than a search for the index.
(define %short-walk 16)

;; For a few of the sequences that were used last: (first cell . vector of all the cells).
(define %cell-indexes '())
(define %most-cell-indexes 16)

(define (%exposed-cell sequence i)
  (let ((cells (##field0 sequence)))
    (if (< i %short-walk)
        (list-tail cells i)
        (vector-ref (cdr (or (assq cells %cell-indexes) (%index-cells! cells))) i))))

;; The program may be about to add cells to the list, or take some out.
(define (%forget-index! cells)
  (if (assq cells %cell-indexes) (set! %cell-indexes '())))

(define (%index-cells! first)
  (let ((index (make-vector (length first)))
        (others (if (< (length %cell-indexes) %most-cell-indexes) %cell-indexes '())))
    (do ((i 0 (+ i 1)) (cells first (cdr cells)))
        ((null? cells))
      (vector-set! index i cells))
    (set! %cell-indexes (cons (cons first index) others))
    (car %cell-indexes)))

;;; What strings, vectors and bytevectors have in common: their elements are in a list of cells,
;;; and many of their procedures take an optional start and end, here called the range.

;; Gives `use` the cells from the start of the range on, and the number of them that are in it.
(define (%with-range who sequence range use)
  (let* ((size (%size sequence))
         (end (%index who (if (pair? range) (%optional who (cdr range) size) size) (+ size 1)))
         (start (if (pair? range) (%index who (car range) (+ end 1)) 0)))
    (use (%cells-from sequence start) (- end start))))

;; A host that indexes in constant time can do this so too.
(define (%cells-from sequence start)
  (list-tail (%cells sequence) start))

;; A fresh list of the elements in the range.
(define (%range->list who sequence range)
  (%with-range who sequence range
               (lambda (cells count)
                 (let loop ((cells cells) (left count) (reversed '()))
                   (if (eq? left 0)
                       (%reverse-onto reversed '())
                       (loop (cdr cells) (- left 1) (cons (car cells) reversed)))))))

(define (%copy-range who sequence range)
  (%sequence (%range->list who sequence range) (##field2 sequence)))

(define (%fill-range! who sequence fill range)
  (%with-range who (%mutable who sequence) range
               (lambda (cells count)
                 (let loop ((cells cells) (left count))
                   (cond ((> left 0) (set-car! cells fill) (loop (cdr cells) (- left 1))))))))

;; The elements come in a list of their own, so source and target may overlap.
(define (%store-list! who target at elements)
  (%index who at (+ (- (%size (%mutable who target)) (length elements)) 1))
  (%fold (lambda (cells element) (set-car! cells element) (cdr cells)) (%cells-from target at) elements)
  (%no-value))

;; `check` takes who and an argument, and gives its string or vector.
(define (%copy-into! who check target at source range)
  (%store-list! who (check who target) at (%range->list who (check who source) range)))

(define (%append-sequences who check sequences)
  (%reverse-onto (%fold (lambda (reversed sequence) (%reverse-onto (%cells (check who sequence)) reversed))
                        '()
                        sequences)
                 '()))

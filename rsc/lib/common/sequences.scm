;;; R7RS 6.4 and 6.8: copying a list, and mapping over vectors.

;; Whatever ends the list is kept.
(define (list-copy list)
  (let loop ((rest list) (reversed '()))
    (if (pair? rest)
        (loop (cdr rest) (cons (car rest) reversed))
        (%reverse-onto reversed rest))))

;; Walks the sequences in step. `elements` takes who and an argument, and gives a list.
(define (%map-sequences who elements procedure sequences keep?)
  (let ((lists (map (lambda (sequence) (elements who sequence)) sequences)))
    (cond ((if-feature arrays (pair? (cdr lists)) #t) (%map-lists who procedure lists keep?))
          (keep? (%map who procedure (car lists)))
          (else (%for-each (%procedure who procedure) (car lists))))))

(cond-expand
 ((primitive %make-array)
  ;; An element is fetched only when its turn comes, since the procedure may change it, or may never get that far.
  (define (%map-vectors who procedure vectors keep?)
    (let ((size (%fold (lambda (least vector) (if (< (%size (%vector who vector)) least) (%size vector) least))
                       %fixnum-max
                       vectors)))
      (%procedure who procedure)
      (let loop ((i 0) (results '()))
        (cond ((< i size)
               (let ((result (if (null? (cdr vectors))
                                 (procedure (vector-ref (car vectors) i))
                                 (%apply procedure (map (lambda (vector) (vector-ref vector i)) vectors)))))
                 (loop (+ i 1) (if keep? (cons result results) results))))
              (keep? (%reverse-onto results '())))))))
 (else
  (define (%vector-cells who vector)
    (%cells (%vector who vector)))

  (define-integrable (%map-vectors who procedure vectors keep?)
    (%map-sequences who %vector-cells procedure vectors keep?))))

(define (vector-map procedure vector . vectors)
  (%sequence (%map-vectors 'vector-map procedure (cons vector vectors) #t) %vector-tag))

(define (vector-for-each procedure vector . vectors)
  (%map-vectors 'vector-for-each procedure (cons vector vectors) #f))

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

(define (%vector-cells who vector)
  (%cells (%vector who vector)))

(define (vector-map procedure vector . vectors)
  (%sequence (%map-sequences 'vector-map %vector-cells procedure (cons vector vectors) #t) %vector-tag))

(define (vector-for-each procedure vector . vectors)
  (%map-sequences 'vector-for-each %vector-cells procedure (cons vector vectors) #f))

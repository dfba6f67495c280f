;;; R4RS 6.7 and 6.8 on arrays: the procedures on strings and vectors that work in bulk.

(define-override (%sequence cells tag)
  (%list->sequence cells (%holds-bytes? tag) tag))

(define-override (%filled-sequence size fill tag)
  (##rib (%make-array size fill (%holds-bytes? tag)) size tag))

(define-override (%fill! who sequence fill)
  (%fill-part! sequence 0 (%size sequence) fill))

;;; Strings

(define-override (substring string start end)
  (if (not (and (string? string) (%fixnum? start) (%fixnum? end) (<= 0 start) (<= start end) (<= end (%size string))))
      (%index 'substring start (+ (%index 'substring end (+ (%size (%string 'substring string)) 1)) 1)))
  (%slice string (%strings-are-bytes?) start (- end start)))

;; The last argument is checked first, as on the other hosts.
(define (%check-each who check sequences)
  (cond ((pair? sequences)
         (%check-each who check (cdr sequences))
         (check who (car sequences)))))

(define-override (string-append . strings)
  (%check-each 'string-append %string strings)
  (%join strings (%strings-are-bytes?) %string-tag))

(define-override (%string-order who a b)
  (%compare-elements (%string who a) (%string who b) (%strings-are-bytes?)))

(define (%same-text? a b)
  (and (eq? (%size a) (%size b)) (eq? (%compare-elements a b (%strings-are-bytes?)) 0)))

(define-override (%emit-string string)
  (if (if-feature arrays (%array? (##field0 string)) #f)
      (if-feature arrays (%emit-part (##field0 string) 0 (%size string)))
      (%emit-codes (##field0 string))))

(define (%emit-part array start end)
  (cond ((< start end)
         (%emit (%array-ref array start))
         (%emit-part array (+ start 1) end))))

;;; Vectors

(define-override (vector . elements)
  (%list->sequence elements #f %vector-tag))

(define-override (list->vector list)
  (let ((size (%length 'list->vector list)))
    (##rib (%list->array list size #f) size %vector-tag)))

(define-override (vector->list vector)
  (%array->list (%elements (%vector 'vector->list vector) #f) (%size vector)))

;;; Equivalence

(define-override (%same-contents? a b)
  (and (%tagged? b (##field2 a))
       (eq? (##field1 a) (##field1 b))
       (cond ((char? a) (eq? (##field0 a) (##field0 b)))
             ((%bignum? a) (= a b))
             ((string? a) (%same-text? a b))
             (else (let loop ((i 0))
                     (or (eq? i (%size a)) (and (equal? (vector-ref a i) (vector-ref b i)) (loop (+ i 1)))))))))

(define-override (eqv? a b)
  (cond ((eq? a b) #t)
        ((%fixnum? a) #f)
        ((char? a) (and (char? b) (eq? (##field0 a) (##field0 b))))
        ((%bignum? a) (and (%bignum? b) (= a b)))
        (else (%if-tower (and (%beyond-integers? a) (%same-number? a b)) #f))))

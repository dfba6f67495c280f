;;; R4RS 6.7 and 6.8 on arrays: the procedures on strings and vectors that work in bulk.

(define-override (%sequence cells tag)
  (%list->sequence cells (%holds-bytes? tag) tag))

(define-override (%filled-sequence size fill tag)
  (##rib (%make-array size fill (%holds-bytes? tag)) size tag))

(define-override (%fill! who sequence fill)
  (%fill-part! sequence 0 (%size sequence) fill))

;;; Characters and strings. An integrable here saves a call, at the cost of some room.

(define-integrable (%quick-code who char)
  (if (char? char) (##field0 char) (%char-code who char)))

(define-integrable (char->integer char) (%quick-code 'char->integer char))
(define-integrable (%char-order who a b) (- (%quick-code who a) (%quick-code who b)))
(define-integrable (char=? a b) (eq? (%quick-code 'char=? a) (%quick-code 'char=? b)))
(define-integrable (string-set! string i char) (%string-code-set! string i (%quick-code 'string-set! char)))
(define-integrable (string-length string) (%size (if (string? string) string (%string 'string-length string))))

(define-override (substring string start end)
  (if (not (and (string? string) (%fixnum? start) (%fixnum? end) (<= 0 start) (<= start end) (<= end (%size string))))
      (%index 'substring start (+ (%index 'substring end (+ (%size (%string 'substring string)) 1)) 1)))
  (%slice string (%strings-are-bytes?) start (- end start)))

(define-override (%list->string who chars)
  (let* ((size (%length who chars)) (array (%make-array size 0 (%strings-are-bytes?))))
    (do ((rest chars (cdr rest)) (i 0 (+ i 1)))
        ((null? rest) (##rib array size %string-tag))
      (%array-set! array i (%quick-code who (car rest))))))

(define (%string->list string start end)
  (let ((array (%elements string (%strings-are-bytes?))))
    (do ((chars '() (cons (%make-char (%array-ref array i)) chars)) (i (- end 1) (- i 1)))
        ((< i start) chars))))

(define-override (string->list string)
  (%string->list string 0 (%size (%string 'string->list string))))

;; The last argument is checked first, as on the other hosts.
(define (%check-each who check sequences)
  (cond ((pair? sequences)
         (%check-each who check (cdr sequences))
         (check who (car sequences)))))

(define-override (string-append . strings)
  (cond ((and (pair? strings) (pair? (cdr strings)) (null? (cdr (cdr strings))))
         (%append-two (car strings) (car (cdr strings))))
        (else (%check-each 'string-append %string strings)
              (%join strings (%strings-are-bytes?) %string-tag))))
(define-integrable (string-append a b) (%append-two a b))

(define (%append-two a b)
  (let ((size (and (string? b) (string? a) (+ (%size a) (%size b)))))
    (if (%fixnum? size)
        (let ((array (%make-array size 0 (%strings-are-bytes?))))
          (%array-copy! (cons array 0) (cons (%elements a (%strings-are-bytes?)) 0) (%size a))
          (%array-copy! (cons array (%size a)) (cons (%elements b (%strings-are-bytes?)) 0) (%size b))
          (##rib array size %string-tag))
        (begin (%check-each 'string-append %string (list a b))
               (%out-of-memory)))))

(define-override (number->string n . radix)
  (if (and (%fixnum? n) (>= n 0) (null? radix))
      (%decimal-string n (%strings-are-bytes?))
      (%sequence (%number->codes (%number 'number->string n) (%radix 'number->string radix)) %string-tag)))

;; A host may have this as a primitive.
(define (%decimal-string n bytes?)
  (let loop ((codes '()) (size 1) (n n))
    (if (< n 10)
        (##rib (%list->array (cons (+ n (%code #\0)) codes) size bytes?) size %string-tag)
        (loop (cons (+ (remainder n 10) (%code #\0)) codes) (+ size 1) (quotient n 10)))))

(define-override (%string-order who a b)
  (%compare-elements (%string who a) (%string who b) (%strings-are-bytes?)))

(define (%same-text? a b)
  (and (eq? (%size a) (%size b))
       (eq? (%array-mismatch (%elements a (%strings-are-bytes?)) (%elements b (%strings-are-bytes?)) (%size a))
            (%size a))))

(define-override (%emit-string string)
  (if (if-feature arrays (%array? (##field0 string)) #f)
      (if-feature arrays (%emit-part (##field0 string) 0 (%size string)))
      (%emit-codes (##field0 string))))

(define (%emit-part array start end)
  (cond ((< start end)
         (%emit (%array-ref array start))
         (%emit-part array (+ start 1) end))))

;;; Vectors

(define-integrable (vector-length vector) (%size (if (vector? vector) vector (%vector 'vector-length vector))))

(define-override (vector . elements)
  (%list->sequence elements #f %vector-tag))

(define-override (list->vector list)
  (let ((size (%length 'list->vector list)))
    (##rib (%list->array list size #f) size %vector-tag)))

(define-override (vector->list vector)
  (%array->list (%elements (%vector 'vector->list vector) #f) (%size vector)))

;;; Equivalence

(define-override (equal? a b)
  (cond ((eq? a b) #t)
        ((pair? a) (and (pair? b) (equal? (car a) (car b)) (equal? (cdr a) (cdr b))))
        ((or (%fixnum? a) (symbol? a)) #f)
        ((string? a) (and (string? b) (%same-text? a b)))
        ((vector? a) (and (vector? b) (eq? (%size a) (%size b)) (%equal-from? a b 0)))
        (else (eqv? a b))))

(define (%equal-from? a b i)
  (or (eq? i (%size a))
      (and (equal? (vector-ref a i) (vector-ref b i)) (%equal-from? a b (+ i 1)))))

(define-override (eqv? a b)
  (cond ((eq? a b) #t)
        ((%fixnum? a) #f)
        ((char? a) (and (char? b) (eq? (##field0 a) (##field0 b))))
        ((%bignum? a) (and (%bignum? b) (= a b)))
        (else (%if-tower (and (%beyond-integers? a) (%same-number? a b)) #f))))

(define-override (%assoc who same? key alist)
  (let loop ((rest alist))
    (cond ((not (pair? rest)) (%check-end who rest alist) #f)
          ((not (pair? (car rest))) (%pair who (car rest)))
          ((same? key (car (car rest))) (car rest))
          (else (loop (cdr rest))))))

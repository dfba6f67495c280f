;;; Strings and vectors whose elements lie in one of the host's arrays.
;;;
;;;   string, vector   [list or array, length, 3 or 4]
;;;
;;; An array holds either bytes or any values; `bytes?` says which. A literal starts as a list, as on every Ribbit VM,
;;; and is packed into an array when it is first used. Nothing here checks its arguments.

(define-integrable (%strings-are-bytes?) (if-feature unicode #f #t))
(define-integrable (%holds-bytes? tag) (and (%strings-are-bytes?) (eq? tag %string-tag)))

;; Once the program has seen the list inside a sequence (ribs.scm), it may change the elements through that list.
;; From then on no list is replaced.
(define %lists-exposed? #f)

(define-integrable (%exposed? sequence)
  (if-feature exposed-lists (and %lists-exposed? (not (%array? (##field0 sequence)))) #f))

;; The elements as an array. It is only a copy if the sequence is exposed, so a change ends with %write-back!.
(define-integrable (%elements sequence bytes?)
  (if (%array? (##field0 sequence)) (##field0 sequence) (%pack! sequence bytes?)))

(define (%pack! sequence bytes?)
  (if (%exposed? sequence) (list-tail (##field0 sequence) (%size sequence)))
  (let ((array (%list->array (##field0 sequence) (%size sequence) bytes?)))
    (if (not (%exposed? sequence)) (##field0-set! sequence array))
    array))

(define (%write-back! sequence array)
  (if (%exposed? sequence)
      (do ((i 0 (+ i 1)) (cells (##field0 sequence) (cdr cells)))
          ((= i (%size sequence)))
        (set-car! cells (%array-ref array i)))))

;; For an array this is a fresh list, so it serves only for reading.
(define-override (%cells sequence)
  (if (if-feature arrays (%array? (##field0 sequence)) #f)
      (if-feature arrays (%array->list (##field0 sequence) (%size sequence)))
      (##field0 sequence)))

;;; One element

(define-integrable (%element sequence bytes? i)
  (if (%exposed? sequence)
      (if-feature exposed-lists (car (%exposed-cell sequence i)))
      (%array-ref (%elements sequence bytes?) i)))

(define-integrable (%set-element! sequence bytes? i x)
  (if (%exposed? sequence)
      (if-feature exposed-lists (set-car! (%exposed-cell sequence i) x))
      (%array-set! (%elements sequence bytes?) i x))
  (%no-value))

;; The host's own primitives leave a list to these, as they do a mistake.
(define-override (%vector-ref/slow vector i)
  (%element (%bad-access 'vector-ref %vector vector i) #f i))

(define-override (%vector-set!/slow vector i x)
  (%set-element! (%bad-access 'vector-set! %vector vector i) #f i x))

(define-override (%string-code/slow string i)
  (%element (%bad-access 'string-ref %string string i) (%strings-are-bytes?) i))

(define-override (%string-code-set!/slow string i code)
  (%set-element! (%bad-access 'string-set! %string string i) (%strings-are-bytes?) i code))

;;; Many elements

(define (%list->sequence list bytes? tag)
  (let ((size (%list-length list)))
    (##rib (%list->array list size bytes?) size tag)))

(define (%slice sequence bytes? start count)
  (let ((array (%make-array count 0 bytes?)))
    (%array-copy! (cons array 0) (cons (%elements sequence bytes?) start) count)
    (##rib array count (##field2 sequence))))

(define (%join sequences bytes? tag)
  (let measure ((size 0) (rest sequences))
    (cond ((not (%fixnum? size)) (%out-of-memory))
          ((pair? rest) (measure (+ size (%size (car rest))) (cdr rest)))
          (else (let ((array (%make-array size 0 bytes?)))
                  (do ((at 0 (+ at (%size (car rest)))) (rest sequences (cdr rest)))
                      ((null? rest) (##rib array size tag))
                    (%array-copy! (cons array at) (cons (%elements (car rest) bytes?) 0) (%size (car rest)))))))))

(define (%fill-part! sequence start count fill)
  (let ((array (%elements sequence (%holds-bytes? (##field2 sequence)))))
    (%array-fill! (cons array start) count fill)
    (%write-back! sequence array)))

;; Negative, zero or positive, as a comes before, with or after b in the dictionary. Both hold only fixnums.
(define (%compare-elements a b bytes?)
  (let* ((these (%elements a bytes?))
         (those (%elements b bytes?))
         (shorter (if (< (%size a) (%size b)) (%size a) (%size b)))
         (i (%array-mismatch these those shorter)))
    (if (eq? i shorter)
        (- (%size a) (%size b))
        (- (%array-ref these i) (%array-ref those i)))))

(define (%string-hash string)
  (%array-hash (%elements string (%strings-are-bytes?)) (%size string)))

;;; A host may leave these primitives out, to be smaller.

(define (%list->array list size bytes?)
  (let ((array (%make-array size 0 bytes?)))
    (do ((i 0 (+ i 1)) (list list (cdr list)))
        ((eq? i size) array)
      (%array-set! array i (car list)))))

(define (%array->list array size)
  (do ((list '() (cons (%array-ref array i) list)) (i (- size 1) (- i 1)))
      ((< i 0) list)))

(define (%array-fill! to count x)
  (do ((left count (- left 1)) (i (cdr to) (+ i 1)))
      ((eq? left 0))
    (%array-set! (car to) i x)))

(define (%array-mismatch a b count)
  (do ((i 0 (+ i 1)))
      ((or (eq? i count) (not (eq? (%array-ref a i) (%array-ref b i)))) i)))

;; The modulus is a prime, and small enough that each step stays within the fixnums.
(define (%array-hash array size)
  (do ((hash 0 (remainder (+ (* hash 61) (%array-ref array i)) 8388593)) (i 0 (+ i 1)))
      ((eq? i size) hash)))

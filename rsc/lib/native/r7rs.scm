;;; R7RS 6.7 to 6.9 on arrays, in place of r7rs/sequences.scm. A range is a list of an optional start and end.

;; Gives `use` the start of the range, and the number of elements in it.
(define (%with-range who sequence range use)
  (let* ((size (%size sequence))
         (end (if (pair? range) (%index who (%optional who (cdr range) size) (+ size 1)) size))
         (start (if (pair? range) (%index who (car range) (+ end 1)) 0)))
    (use start (- end start))))

(define (%copy-span who sequence bytes? range)
  (%with-range who sequence range (lambda (start count) (%slice sequence bytes? start count))))

(define (%copy-range who sequence range)
  (%copy-span who sequence (%holds-bytes? (##field2 sequence)) range))

(define (%span->list who sequence bytes? range)
  (if (null? range)
      (%array->list (%elements sequence bytes?) (%size sequence))
      (%cells (%copy-span who sequence bytes? range))))

(define (%range->list who sequence range)
  (%span->list who sequence (%holds-bytes? (##field2 sequence)) range))

(define (%fill-range! who sequence fill range)
  (%with-range who sequence range (lambda (start count) (%fill-part! sequence start count fill))))

(define (%copy-part! who target at source start count bytes?)
  (%index who at (+ (- (%size target) count) 1))
  (let ((array (%elements target bytes?)))
    (%array-copy! (cons array at) (cons (%elements source bytes?) start) count)
    (%write-back! target array)))

(define (%copy-into! who check target at source range)
  (let* ((bytes? (or (bytevector? target) (and (%strings-are-bytes?) (string? target))))
         (target (check who target))
         (source (check who source)))
    (%with-range who source range (lambda (start count) (%copy-part! who target at source start count bytes?)))))

(define-override (vector-append . vectors)
  (%join (map (lambda (vector) (%vector 'vector-append vector)) vectors) #f %vector-tag))

;;; Strings

(define-override (string->list string . range)
  (%with-range 'string->list (%string 'string->list string) range
               (lambda (start count) (%string->list string start (+ start count)))))

(define (%compare-texts who check before? a b rest)
  (%compare-all who check (lambda (a b) (before? (%string-order who a b) 0)) a b rest))

(%define-comparisons %compare-texts %string
  (string=? %=) (string<? %<) (string>? %>) (string<=? %<=) (string>=? %>=))

(define-integrable (string=? a b) (%same-text? (%string 'string=? a) (%string 'string=? b)))
(define-integrable (string<? a b) (< (%string-order 'string<? a b) 0))
(define-integrable (string>? a b) (> (%string-order 'string>? a b) 0))

;;; Bytevectors. The vector inside one holds bytes.

(define-integrable (%as-bytevector bytes) (##rib bytes 0 %bytevector-tag))

(define-override (%list->bytevector bytes)
  (%as-bytevector (%list->sequence bytes #t %vector-tag)))

(define-override (%byte-range who bytevector range)
  (%span->list who (%bytes who bytevector) #t range))

(define-override (make-bytevector size . fill)
  (%in-range 'make-bytevector size 0 %fixnum-max)
  (let ((fill (%byte 'make-bytevector (%optional 'make-bytevector fill 0))))
    (%as-bytevector (##rib (%make-array size fill #t) size %vector-tag))))

(define-integrable (%byte-index who bytes i)
  (if (and (%fixnum? i) (>= i 0) (< i (%size bytes))) i (%index who i (%size bytes))))

(define-override (bytevector-u8-ref bytevector i)
  (let ((bytes (if (bytevector? bytevector) (##field0 bytevector) (%bytes 'bytevector-u8-ref bytevector))))
    (%element bytes #t (%byte-index 'bytevector-u8-ref bytes i))))

(define-override (bytevector-u8-set! bytevector i byte)
  (let ((bytes (if (bytevector? bytevector) (##field0 bytevector) (%bytes 'bytevector-u8-set! bytevector))))
    (%set-element! bytes #t (%byte-index 'bytevector-u8-set! bytes i) (%byte 'bytevector-u8-set! byte))))

(define-override (bytevector-copy bytevector . range)
  (%as-bytevector (%copy-span 'bytevector-copy (%bytes 'bytevector-copy bytevector) #t range)))

(define-override (bytevector-append . bytevectors)
  (%as-bytevector (%join (map (lambda (x) (%bytes 'bytevector-append x)) bytevectors) #t %vector-tag)))

;;; equal?. Either object may be marked, so its tag comes apart from it.

(define-override (%alike-inside a b tag free)
  (cond ((eq? tag %vector-tag)
         (and (eq? (%size a) (%size b))
              (let ((these (%elements a #f)) (those (%elements b #f)))
                (do ((free free (%alike (%array-ref these i) (%array-ref those i) free)) (i 0 (+ i 1)))
                    ((or (not free) (eq? i (%size a))) free)))))
        ((eq? tag %string-tag) (and (%same-text? a b) free))
        (else (and (eq? (%compare-elements (##field0 a) (##field0 b) #t) 0) free))))

;;; Ports

(define-integrable (%default-input)
  (if (null? %dynamic-bindings) %console-input (%dynamic-value current-input-port %console-input)))

(define-integrable (%default-output)
  (if (null? %dynamic-bindings) %console-output (%dynamic-value current-output-port %console-output)))

(define-integrable (%console-input-plain?) (not (##field0 %console-pending)))
(define-integrable (%console-output-plain? code) (< code #x80))

(define-integrable (%console-character byte)
  (if (< byte #x80) byte (begin (set-car! %console-pending byte) (%read-console-character))))

(define-override (%print-to who port)
  (let ((port (if (null? port) (%default-output) (%optional who port #f))))
    (if (and (eq? port %checked-output) (%port-state port))
        (set! %emit (%port-transfer port))
        (begin (%print-to-port who (list port) #f)
               (set! %checked-output port)))))

(define-override (open-input-bytevector bytevector)
  (%binary (%sequence->port (%bytes 'open-input-bytevector bytevector) #t)))

(define-override (open-output-bytevector)
  (%binary (%collecting-port #t %vector-tag)))

(define-override (get-output-bytevector port)
  (%as-bytevector (%port-contents 'get-output-bytevector port #t)))

(define (%emit-span who sequence bytes? range)
  (%with-range who sequence range
              (lambda (start count) (%emit-part (%elements sequence bytes?) start (+ start count)))))

(define-override (write-string string . rest)
  (%print-to 'write-string (%optional-port rest))
  (%emit-span 'write-string (%string 'write-string string) (%strings-are-bytes?) (%range-after-port rest)))

(define-override (write-bytevector bytevector . rest)
  (%print-to-port 'write-bytevector (%optional-port rest) #t)
  (%emit-span 'write-bytevector (%bytes 'write-bytevector bytevector) #t (%range-after-port rest)))

(define (%store-list! who target at bytes)
  (let ((source (%list->sequence bytes #t %vector-tag)))
    (%copy-part! who target at source 0 (%size source) #t)))

;;; R7RS 6.9: bytevectors.
;;;
;;;   bytevector   [vector of bytes, 0, 11]

;; Takes over the list.
(define (%list->bytevector bytes)
  (##rib (%sequence bytes %vector-tag) 0 %bytevector-tag))

;; The vector inside.
(define (%bytes who x)
  (%check (bytevector? x) who "not a bytevector" x)
  (##field0 x))

(define (%byte? x)
  (and (%fixnum? x) (>= x 0) (< x 256)))

(define (%byte who x)
  (%check (%byte? x) who "not a byte" x)
  x)

(define (%byte-range who bytevector range)
  (%range->list who (%bytes who bytevector) range))

(define (bytevector . bytes)
  (%list->bytevector (map (lambda (byte) (%byte 'bytevector byte)) bytes)))

(define (make-bytevector size . fill)
  (##rib (%filled-sequence (%in-range 'make-bytevector size 0 %fixnum-max)
                           (%byte 'make-bytevector (%optional 'make-bytevector fill 0))
                           %vector-tag)
         0
         %bytevector-tag))

(define (bytevector-length bytevector)
  (%size (%bytes 'bytevector-length bytevector)))

(define (bytevector-u8-ref bytevector i)
  (let ((bytes (%bytes 'bytevector-u8-ref bytevector)))
    (vector-ref bytes (%index 'bytevector-u8-ref i (%size bytes)))))

(define (bytevector-u8-set! bytevector i byte)
  (let ((bytes (%mutable 'bytevector-u8-set! (%bytes 'bytevector-u8-set! bytevector))))
    (vector-set! bytes (%index 'bytevector-u8-set! i (%size bytes)) (%byte 'bytevector-u8-set! byte))))

(define (bytevector-copy bytevector . range)
  (%list->bytevector (%byte-range 'bytevector-copy bytevector range)))

(define (bytevector-copy! target at source . range)
  (%copy-into! 'bytevector-copy! %bytes target at source range))

(define (bytevector-append . bytevectors)
  (%list->bytevector (%append-sequences 'bytevector-append %bytes bytevectors)))

;;; Text

(define (%bytes->string bytes)
  (let ((get (%generator bytes)) (pending (list #f)))
    (let loop ((codes '()))
      (let ((code (%decode get pending)))
        (if (< code 0) (%codes->string codes) (loop (cons code codes)))))))

(define (%codes->bytes codes)
  (let ((bytes '()))
    (for-each (lambda (code) (%encode code (lambda (byte) (set! bytes (cons byte bytes))))) codes)
    (%reverse-onto bytes '())))

(define (utf8->string bytevector . range)
  (%bytes->string (%byte-range 'utf8->string bytevector range)))

(define (string->utf8 string . range)
  (%list->bytevector (%codes->bytes (%range->list 'string->utf8 (%string 'string->utf8 string) range))))

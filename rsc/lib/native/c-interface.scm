;;; What `define-c` expands to. The compiler adds this file to a program that has such a form.
;;;
;;; The host takes only integers, flonums and arrays of bytes, with 0 for NULL. Each %TYPE->c checks an argument and
;;; makes one of those, and each %c->TYPE goes the other way. `who` is the procedure that the program called.

;; Runs one of the cases in the C. That gives a list of an index if the argument there is out of its type's range.
(define (%call-c who number types arguments)
  (let ((result (if-feature exposed-lists (%c-call-on-copies number arguments) (%c-call number arguments))))
    (if (pair? result)
        (%raise who
                (string-append "out of range for " (symbol->string (list-ref types (car result))))
                #t
                (if (null? arguments) '() (list (list-ref arguments (car result)))))
        result)))

;; A bytevector whose list the program has seen has no array. C gets a copy, and its changes are written back.
(define (%c-call-on-copies number arguments)
  (let* ((copies (map (lambda (x) (if (vector? x) (%elements x #t) x)) arguments))
         (result (%c-call number copies)))
    (for-each (lambda (x copy) (if (vector? x) (%write-back! x copy))) arguments copies)
    result))

(define-integrable (%c->void who result) (%no-value))

(define (%boolean->c who x) (if (%boolean who x) 1 0))
(define-integrable (%c->boolean who n) (eq? n 1))

(define-integrable (%char->c who x) (%char-code who x))
(define-integrable (%c->char who code) (%make-char code))

;;; Numbers

(define (%integer->c who x)
  (if (%fixnum? x) x (%native who (%exact-integer who x))))

(define (%c->integer who n)
  (if-feature bignum #t (%check (%fixnum? n) who "integer overflow"))
  n)

(define (%flonum->c who x)
  (if (%flonum? x) x (%inexact-number who (%real who x))))

(define (%c->flonum who x)
  (%making flonum (who) x))

;;; Strings and bytevectors

(cond-expand
 (r7rs
  (define (%string->c-bytes string) (##field0 (string->utf8 string)))
  (define (%c-bytes->string bytes) (utf8->string (%as-bytevector bytes))))
 (else
  (define (%string->c-bytes string) string)
  (define (%c-bytes->string bytes) (##rib (##field0 bytes) (%size bytes) %string-tag))))

;; A copy, with a NUL at its end.
(define (%string->c who x)
  (let* ((bytes (%string->c-bytes (%string who x)))
         (array (%make-array (+ (%size bytes) 1) 0 #t)))
    (%array-copy! (cons array 0) (cons (%elements bytes #t) 0) (%size bytes))
    (%check (eq? (%c-text-length array) (%size bytes)) who "a string for C cannot hold a NUL" x)
    array))

(define (%c->string who bytes)
  (and bytes (%c-bytes->string bytes)))

(define (%bytevector->c who x)
  (let ((bytes (%bytes who x)))
    (if (%exposed? bytes) bytes (%elements bytes #t))))

;;; Pointers. A pointee is the symbol for a type as C spells it.

(define %c-pointer (%make-record-type 'c-pointer '(pointee address) #f))

(define-integrable (%make-c-pointer pointee address) (%make-record %c-pointer (list pointee address)))
(define-integrable (%c-pointee pointer) (vector-ref (%record-fields #f %c-pointer pointer) 0))
(define-integrable (%c-pointer-address pointer) (vector-ref (%record-fields #f %c-pointer pointer) 1))

(define (%c-pointer-to? who x pointee)
  (and (%record-of? %c-pointer x) (or (eq? pointee 'void) (eq? pointee (%c-pointee x)))))

(define (%pointer->c who x pointee)
  (if (%c-pointer-to? who x pointee)
      (%integer->c who (%c-pointer-address x))
      (%raise who (string-append "not a pointer to " (symbol->string pointee)) #t (list x))))

(define (%c->pointer who address pointee)
  (and (not (eq? address 0)) (%make-c-pointer pointee (%c->integer who address))))

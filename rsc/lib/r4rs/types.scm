;;; Types. A value is a fixnum or a rib, and a rib's third field is the tag of its type.
;;;
;;;   pair        [car, cdr, 0]
;;;   procedure   [code, captured variables, 1]
;;;   symbol      [global value, name, 2]
;;;   string      [list of character codes, length, 3]
;;;   vector      [list of elements, length, 4]
;;;   singleton   [0, 0, 5]: #f, #t, (), the end of a file and the unspecified value
;;;   character   [code, 0, 6]
;;;
;;; On most hosts a string or a vector soon holds an array in place of its list: see native/arrays.scm.
;;; Ports, the other numbers, promises and eval's own ribs are drawn in the files that make them.

(cond-expand
 ((host hack)
  (define %fixnum-min -16384)
  (define %fixnum-max 16383))
 (else
  (define %fixnum-min -536870912)
  (define %fixnum-max 536870911)))

(define %procedure-tag 1)
(define %symbol-tag 2)
(define %string-tag 3)
(define %vector-tag 4)
(define %singleton-tag 5)
(define %char-tag 6)
(define %input-port-tag 8)
(define %output-port-tag 9)
(define %bignum-tag 10)
(define %bytevector-tag 11)
(define %promise-tag 29)
(define %flonum-tag 31)
(define %ratnum-tag 32)
(define %compnum-tag 33)

(define-integrable (eq? a b) (##eqv? a b))
(define-integrable (not x) (%not x))
(define-integrable (null? x) (%null? x))
(define-integrable (pair? x) (%pair? x))
(define-integrable (procedure? x) (%tagged? x %procedure-tag))
(define-integrable (symbol? x) (%tagged? x %symbol-tag))
(define-integrable (string? x) (%tagged? x %string-tag))
(define-integrable (vector? x) (%tagged? x %vector-tag))
(define-integrable (char? x) (%tagged? x %char-tag))
(define-integrable (input-port? x) (%tagged? x %input-port-tag))
(define-integrable (output-port? x) (%tagged? x %output-port-tag))
(define-integrable (%bignum? x) (if-feature bignum (%tagged? x %bignum-tag) #f))
(define-integrable (%flonum? x) (if-feature flonum (%tagged? x %flonum-tag) #f))
(define-integrable (%ratnum? x) (if-feature ratnum (%tagged? x %ratnum-tag) #f))
(define-integrable (%compnum? x) (if-feature compnum (%tagged? x %compnum-tag) #f))

(define (boolean? x) (or (eq? x #t) (eq? x #f)))
(define-integrable (%exact-integer? x) (or (%fixnum? x) (%bignum? x)))
(define-integrable (%beyond-integers? x) (or (%flonum? x) (%ratnum? x) (%compnum? x)))
(define (number? x) (or (%exact-integer? x) (%beyond-integers? x)))

;; Code for a kind of number stands inside an `if-feature`, so that only a program that can make one holds it.
(define-syntax %if-tower
  (syntax-rules ()
    ((_ branch ...) (if-feature (or flonum ratnum compnum) branch ...))))

;; Takes the first clause for whose kind any of the variables holds a number.
(define-syntax %number-case
  (syntax-rules (else)
    ((_ variables (else body ...)) (begin body ...))
    ((_ (z ...) (kind body ...) clause ...)
     (if (if-feature kind (or (%tagged? z (%tag-of kind)) ...) #f)
         (if-feature kind (begin body ...))
         (%number-case (z ...) clause ...)))))

(define-syntax %tag-of
  (syntax-rules (flonum ratnum compnum)
    ((_ flonum) %flonum-tag)
    ((_ ratnum) %ratnum-tag)
    ((_ compnum) %compnum-tag)))

(define-integrable (%no-value) (if #f #f))

(define-integrable (%character-code? code) (and (>= code 0) (< code 256)))

;; On Hack all 256 characters lie in a row in ROM, so they take no heap, and equal ones are eq?.
(cond-expand
 ((host hack) (define-integrable (%make-char code) (%untag (##+ code (%host-constant characters)))))
 (else (define-integrable (%make-char code) (##rib code 0 %char-tag))))

;; The list that holds a string's codes or a vector's elements. Its cdrs must never change.
(define-integrable (%cells sequence) (##field0 sequence))
(define-integrable (%size sequence) (##field1 sequence))

;; The code of a character literal, which the compiler works out.
(define-integrable (%code char) (##field0 char))

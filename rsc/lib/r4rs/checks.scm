;;; Checks of arguments. Each takes the name of the procedure that the user called,
;;; and gives back the argument, or the part of it that the caller wants.

(define-syntax %check
  (syntax-rules ()
    ((_ test who message value ...)
     (if (not test) (%error who (%text message) value ...)))))

(define (%pair who x)
  (%check (pair? x) who "not a pair" x)
  x)

;; Where a walk over `list` has found something other than a pair.
(define (%check-end who end list)
  (%check (null? end) who "not a list" list))

(define (%number who x)
  (%check (or (%exact-integer? x) (%beyond-integers? x)) who "not a number" x)
  x)

;; Where all numbers are integers, each of these three is just %number.
(define-integrable (%real who x) (if-feature compnum (%check-real who x) (%number who x)))
(define-integrable (%integer who x) (%if-tower (%check-integer who x) (%number who x)))
(define-integrable (%exact-integer who x) (%if-tower (%check-exact-integer who x) (%number who x)))

(define (%check-real who x)
  (%check (not (%compnum? (%number who x))) who "not a real number" x)
  x)

(define (%check-integer who x)
  (%check (or (%fixnum? x) (integer? (%number who x))) who "not an integer" x)
  x)

(define (%check-exact-integer who x)
  (%check (or (%fixnum? x) (%bignum? (%number who x))) who "not an exact integer" x)
  x)

(define (%check-division who dividend divisor)
  (%integer who dividend)
  (%check (not (%zero? (%integer who divisor))) who "division by zero" dividend divisor))

;; A division that is not of integers may be by 0.0.
(define (%check-divisor who dividend divisor)
  (%number who dividend)
  (%check (not (eq? (%number who divisor) 0)) who "division by zero" dividend divisor))

;; An integer from low to high, both included.
(define (%in-range who n low high)
  (%check (and (%fixnum? (%exact-integer who n)) (<= low n) (<= n high)) who "out of range" n)
  n)

;; An integer from 0 up to limit, which is left out.
(define (%index who i limit)
  (%check (and (%fixnum? (%exact-integer who i)) (<= 0 i) (< i limit)) who "index out of range" i)
  i)

(define (%char-code who x)
  (%check (char? x) who "not a character" x)
  (##field0 x))

(define (%symbol who x)
  (%check (symbol? x) who "not a symbol" x)
  x)

(define (%string who x)
  (%check (string? x) who "not a string" x)
  x)

(define (%string-codes who x)
  (%cells (%string who x)))

(define (%vector who x)
  (%check (vector? x) who "not a vector" x)
  x)

(define (%procedure who x)
  (%check (procedure? x) who "not a procedure" x)
  x)

(define (%mutable who x)
  (%check (not (%constant? x)) who "cannot change a constant" x)
  x)

;; The one optional argument in the rest list, or the default.
(define (%optional who rest default)
  (cond ((null? rest) default)
        (else (%check (null? (cdr rest)) who "wrong number of arguments, extra" (car (cdr rest)))
              (car rest))))

(define (%only-integers who . values)
  (%raise who (%text->string (%text "only integers exist")) #t values))

;; For an expression that makes a kind of number from other kinds. It brings in the code for that kind.
;; If the user has turned the kind off, it is an error that shows `who` and the values.
(define-syntax %making
  (syntax-rules ()
    ((_ kind (who value ...) expression)
     (begin (use-feature kind)
            (if-feature kind expression (%only-integers who value ...))))))

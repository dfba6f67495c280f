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
  (%check (or (%fixnum? x) (%bignum? x)) who "not a number" x)
  x)

(define (%check-division who dividend divisor)
  (%number who dividend)
  (%check (not (eq? (%number who divisor) 0)) who "division by zero" dividend divisor))

;; An integer from low to high, both included.
(define (%in-range who n low high)
  (%check (and (%fixnum? (%number who n)) (<= low n) (<= n high)) who "out of range" n)
  n)

;; An integer from 0 up to limit, which is left out.
(define (%index who i limit)
  (%check (and (%fixnum? (%number who i)) (<= 0 i) (< i limit)) who "index out of range" i)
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

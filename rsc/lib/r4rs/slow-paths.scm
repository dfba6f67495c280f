;;; What a checked primitive calls when its common case does not apply:
;;; arithmetic goes on with the other kinds of number, and the rest find out which error to report.

(define (%car/slow x) (%pair 'car x))
(define (%cdr/slow x) (%pair 'cdr x))
(define (%set-car!/slow x value) (%mutable 'set-car! (%pair 'set-car! x)))
(define (%set-cdr!/slow x value) (%mutable 'set-cdr! (%pair 'set-cdr! x)))

(define (%bad-access who check sequence i)
  (%index who i (%size (check who sequence)))
  (%mutable who sequence))

(define (%vector-ref/slow vector i) (%bad-access 'vector-ref %vector vector i))
(define (%vector-set!/slow vector i x) (%bad-access 'vector-set! %vector vector i))
(define (%string-code/slow string i) (%bad-access 'string-ref %string string i))
(define (%string-code-set!/slow string i code) (%bad-access 'string-set! %string string i))

(define (%overflow who a b)
  (%error who (%text "integer overflow") (%number who a) (%number who b)))

;; Chooses by the operands: two flonums, two exact integers, or any other two values.
(define-syntax %arithmetic-case
  (syntax-rules ()
    ((_ (a b) flonums integers others)
     (cond ((and (%flonum? a) (%flonum? b)) (if-feature flonum flonums))
           ((%if-tower (%exact-integers? a b) #t) integers)
           (else (%if-tower others))))))

(define (%exact-integers? a b) (and (%exact-integer? a) (%exact-integer? b)))

(define (%+/slow a b)
  (%arithmetic-case (a b)
    (%fl+ a b)
    (if-feature bignum (%big-add '+ a 1 b) (%overflow '+ a b))
    (%mixed+ (%number '+ a) (%number '+ b))))

(define (%-/slow a b)
  (%arithmetic-case (a b)
    (%fl- a b)
    (if-feature bignum (%big-add '- a -1 b) (%overflow '- a b))
    (%mixed+ (%number '- a) (%negate (%number '- b)))))

(define (%*/slow a b)
  (%arithmetic-case (a b)
    (%fl* a b)
    (if-feature bignum (%big-multiply a b) (%overflow '* a b))
    (%mixed* (%number '* a) (%number '* b))))

(define (%quotient/slow a b)
  (%check-division 'quotient a b)
  (%number-case (a b)
    (flonum (%on-integers %quotient a b))
    (else (if-feature bignum (%big-quotient a b) (%overflow 'quotient a b)))))

(define (%remainder/slow a b)
  (%check-division 'remainder a b)
  (%number-case (a b)
    (flonum (%on-integers %remainder a b))
    (else (if-feature bignum (%big-remainder a b) 0))))

;; Negative, zero or positive, as a is below, at or above b.
(define (%compare who a b)
  (if-feature bignum (%big-compare who a b) (%overflow who a b)))

(define (%=/slow a b)
  (%arithmetic-case (a b) (%fl= a b) (= (%compare '= a b) 0) (%mixed= a b)))

(define (%</slow a b)
  (%arithmetic-case (a b) (%fl< a b) (< (%compare '< a b) 0) (%compare-reals '< %< a b)))

(define (%>/slow a b)
  (%arithmetic-case (a b) (%fl< b a) (> (%compare '> a b) 0) (%compare-reals '> %> a b)))

(define (%<=/slow a b)
  (%arithmetic-case (a b) (or (%fl< a b) (%fl= a b)) (<= (%compare '<= a b) 0) (%compare-reals '<= %<= a b)))

(define (%>=/slow a b)
  (%arithmetic-case (a b) (or (%fl< b a) (%fl= a b)) (>= (%compare '>= a b) 0) (%compare-reals '>= %>= a b)))

;;; R4RS 6.5.5: the arithmetic that the small libraries have too.
;;;
;;; A call with two arguments compiles to the checked primitive itself.

(define (+ . numbers) (%fold %+ 0 numbers))
(define-integrable (+ a b) (%+ a b))
(define-integrable (+ a b c) (%+ (%+ a b) c))

(define (* . numbers) (%fold %* 1 numbers))
(define-integrable (* a b) (%* a b))
(define-integrable (* a b c) (%* (%* a b) c))

(define (- first . rest)
  (if (null? rest) (%- 0 first) (%fold %- first rest)))
(define-integrable (- a) (%- 0 a))
(define-integrable (- a b) (%- a b))

(define (/ first . rest)
  (if (null? rest) (%/ 1 first) (%fold %/ first rest)))

;; For integers alone. mixed-arithmetic.scm takes it further.
(define (%/ a b)
  (%check-division '/ a b)
  (if (eq? (remainder a b) 0)
      (quotient a b)
      (%only-integers '/ a b)))

;; Compares every neighbouring pair, so that each argument is checked.
(define (%ordered? before? a b rest)
  (let ((ordered? (before? a b)))
    (if (null? rest)
        ordered?
        (and (%ordered? before? b (car rest) (cdr rest)) ordered?))))

(define (= a b . rest) (%ordered? %= a b rest))
(define (< a b . rest) (%ordered? %< a b rest))
(define (> a b . rest) (%ordered? %> a b rest))
(define (<= a b . rest) (%ordered? %<= a b rest))
(define (>= a b . rest) (%ordered? %>= a b rest))
(define-integrable (= a b) (%= a b))
(define-integrable (< a b) (%< a b))
(define-integrable (> a b) (%> a b))
(define-integrable (<= a b) (%<= a b))
(define-integrable (>= a b) (%>= a b))

(define-integrable (%zero? n) (if-feature flonum (= n 0) (eq? n 0)))

(define (zero? n) (%zero? (if (%fixnum? n) n (%number 'zero? n))))
(define (positive? n) (> (%real 'positive? n) 0))
(define (negative? n) (< (%real 'negative? n) 0))
(define (even? n) (%zero? (remainder (%integer 'even? n) 2)))
(define (odd? n) (not (even? (%integer 'odd? n))))

(define (abs n)
  (%number-case (n)
    (flonum (%flabs n))
    (else (if (< (if (%fixnum? n) n (%real 'abs n)) 0) (- n) n))))

;; Folds the arguments of a procedure whose steps would report errors under other names.
(define (%fold-numbers who check combine result numbers)
  (%fold (lambda (result n) (combine result (%if-tower (check who n) (%number who n))))
         (%if-tower (check who result) (%number who result))
         numbers))

(define-integrable (%max a b) (if-feature flonum (%choose (< a b) a b) (if (< a b) b a)))
(define-integrable (%min a b) (if-feature flonum (%choose (< b a) a b) (if (< b a) b a)))

(define (max first . rest) (%fold-numbers 'max (%if-tower %check-real) %max first rest))
(define (min first . rest) (%fold-numbers 'min (%if-tower %check-real) %min first rest))
(define-integrable (max a b) (%max (%real 'max a) (%real 'max b)))
(define-integrable (min a b) (%min (%real 'min a) (%real 'min b)))

(define-integrable (quotient a b) (%quotient a b))
(define-integrable (remainder a b) (%remainder a b))

(define (modulo a b)
  (if (not (and (%fixnum? a) (%fixnum? b) (> b 0)))
      (%check-division 'modulo a b))
  (let ((rest (remainder a b)))
    (if (if (< b 0) (> rest 0) (< rest 0))
        (+ rest b)
        rest)))

(define (%gcd a b)
  (if (eq? b 0) (abs a) (%gcd b (remainder a b))))

(define (%lcm a b)
  (if (eq? b 0) 0 (abs (* (quotient a (%gcd a b)) b))))

(define-integrable (%fold-integers who combine result numbers)
  (%fold-numbers who
                 (%if-tower %check-integer)
                 (if-feature flonum (lambda (a b) (%on-integers combine a b)) combine)
                 result
                 numbers))

(define (gcd . numbers) (%fold-integers 'gcd %gcd 0 numbers))
(define (lcm . numbers) (%fold-integers 'lcm %lcm 1 numbers))

;;; Arithmetic on fractions, on complex numbers, and on two numbers of different kinds.
;;;
;;; The operand of the simpler kind is taken as one of the other's kind. An exact number that meets a flonum is
;;; rounded to one, except in a comparison, which is always exact.

(define (%negate z)
  (%number-case (z)
    (flonum (%flnegate z))
    (ratnum (##rib (- (%numerator z)) (%denominator z) %ratnum-tag))
    (compnum (%map-parts %negate z))
    (else (- z))))

;; An exact 0 leaves the sign of -0.0 as it is.
(define (%mixed+ a b)
  (cond ((eq? a 0) b)
        ((eq? b 0) a)
        (else (%number-case (a b)
                (compnum (%rectangular (+ (%real-part a) (%real-part b))
                                       (+ (%imaginary-part a) (%imaginary-part b))))
                (flonum (%fl+ (%inexact a) (%inexact b)))
                (else (%ratio+ a b))))))

(define-integrable (%ratio+ a b)
  (%ratio (+ (* (%numerator a) (%denominator b)) (* (%numerator b) (%denominator a)))
          (* (%denominator a) (%denominator b))))

(define-integrable (%ratio* a b)
  (%ratio (* (%numerator a) (%numerator b)) (* (%denominator a) (%denominator b))))

(define (%mixed* a b)
  (%number-case (a b)
    (compnum (cond ((not (%compnum? b)) (%map-parts (lambda (x) (* x b)) a))
                   ((not (%compnum? a)) (%mixed* b a))
                   (else (+ (* a (%real-part b)) (%times-i (* a (%imaginary-part b)))))))
    (flonum (%fl* (%inexact a) (%inexact b)))
    (else (%ratio* a b))))

(define (%times-i z)
  (%rectangular (- (%imaginary-part z)) (%real-part z)))

(define-integrable (/ a b) (%/ a b))

(define-override (%/ a b)
  (use-feature ratnum)
  (if (and (%flonum? a) (%flonum? b)) (if-feature flonum (%fl/ a b)) (%mixed/ a b)))

(define (%mixed/ a b)
  (%check-divisor '/ a b)
  (%number-case (a b)
    (compnum (if (%compnum? b) (%divide-by-complex a b) (%map-parts (lambda (x) (/ x b)) a)))
    (flonum (%fl/ (%inexact a) (%inexact b)))
    (else (if-feature ratnum
                      (%ratio (* (%numerator a) (%denominator b)) (* (%denominator a) (%numerator b)))
                      (%r4rs/%/ a b)))))

;; Smith's method. It squares nothing, so it overflows only if the result does.
(define (%divide-by-complex a b)
  (let ((real (%real-part b)) (imaginary (%imaginary-part b)))
    (if (< (abs real) (abs imaginary))
        (%divide-by-complex (%times-i a) (%rectangular (- imaginary) real))
        (let ((slope (/ imaginary real)))
          (/ (- a (%times-i (* a slope))) (+ real (* imaginary slope)))))))

;; Applies an operation of exact integers to integers of any kind.
(define (%on-integers operation a b)
  (%as-exact-as a b (operation (%whole->exact a) (%whole->exact b))))

;;; Comparison

(define (%mixed= a b)
  (%number-case (a b)
    (compnum (%number '= a)
             (%number '= b)
             (and (= (%real-part a) (%real-part b)) (= (%imaginary-part a) (%imaginary-part b))))
    (else (%compare-reals '= %= a b))))

;; Gives `compare` two flonums or two integers that are in the same order as a and b.
(define (%compare-reals who compare a b)
  (define (fits? x) (or (%flonum? x) (%short-integer? x)))
  (define (cross) (compare (* (%numerator a) (%denominator b)) (* (%numerator b) (%denominator a))))
  (%real who a)
  (%real who b)
  (%number-case (a b)
    (flonum (cond ((and (fits? a) (fits? b)) (compare (%inexact a) (%inexact b)))
                  ((not (%finite? a)) (compare a 0.0))
                  ((not (%finite? b)) (compare 0.0 b))
                  (else (cross))))
    (else (cross))))

;; For max and min. No comparison holds of a NaN, and it is the result whichever side it is on.
(define (%choose second? a b)
  (%as-exact-as a b (if (or second? (%nan? b)) b a)))

(define (%clamp x low high)
  (cond ((< x low) low)
        ((> x high) high)
        (else x)))

;;; The kinds of number beyond the integers: their parts, and the ways from one kind to another.
;;;
;;;   ratnum    [numerator, denominator, 32]   in lowest terms, with a denominator above 1
;;;   compnum   [real, imaginary, 33]          two flonums, or two exact parts with an imaginary one that is not 0
;;;
;;; flonum/base.scm draws a flonum. Only the procedures that take a `who` check their arguments.

;;; Fractions

;; Any finite real number is the ratio of these two integers. A flonum's may have a common factor.
(define (%numerator x)
  (%number-case (x) (ratnum (##field0 x)) (flonum (%flonum-numerator x)) (else x)))

(define (%denominator x)
  (%number-case (x) (ratnum (##field1 x)) (flonum (%flonum-denominator x)) (else 1)))

;; n/d, for two integers. d is not 0.
(define (%ratio n d)
  (let* ((common (if (< d 0) (- (%gcd n d)) (%gcd n d)))
         (n (quotient n common))
         (d (quotient d common)))
    (if (eq? d 1) n (##rib n d %ratnum-tag))))

;;; Complex numbers

(define (%real-part z) (if (%compnum? z) (##field0 z) z))
(define (%imaginary-part z) (if (%compnum? z) (##field1 z) 0))

(define (%rectangular real imaginary)
  (if (eq? imaginary 0)
      real
      (%number-case (real imaginary)
        (flonum (##rib (%inexact real) (%inexact imaginary) %compnum-tag))
        (else (##rib real imaginary %compnum-tag)))))

(define (%map-parts procedure z)
  (%rectangular (procedure (%real-part z)) (procedure (%imaginary-part z))))

(define (%polar magnitude angle)
  (if (eq? angle 0)
      magnitude
      (let ((angle (%inexact angle)))
        (%rectangular (* magnitude (%flcos angle)) (* magnitude (%flsin angle))))))

;;; Flonums

(define (%nan? x)
  (%number-case (x) (flonum (not (%fl= x x))) (else #f)))

(define (%finite? z)
  (%number-case (z)
    (flonum (%flfinite? z))
    (compnum (and (%finite? (%real-part z)) (%finite? (%imaginary-part z))))
    (else #t)))

(define (%whole-flonum? x)
  (and (%flfinite? x) (%fl= x (%fltruncate x))))

;; Whether it is an integer below 2^53, which a flonum holds with no rounding.
(define (%short-integer? x)
  (or (%fixnum? x)
      (and (%bignum? x) (< (%compare-magnitudes (%magnitude x) (%magnitude %significand-limit)) 0))))

;; The flonum that is nearest to a real number.
(define (%inexact x)
  (cond ((%fixnum? x) (%fixnum->flonum x))
        ((%flonum? x) x)
        ((%short-integer? x) (%short-bignum->flonum x))
        (else (%ratio->flonum (%numerator x) (%denominator x)))))

(define-integrable (%short-bignum->flonum n)
  (%flnegate-if (< n 0)
                (%fold (lambda (sum digit) (%fl+ (%fl* sum (%fixnum->flonum %base)) (%fixnum->flonum digit)))
                       0.0
                       (reverse (%magnitude n)))))

(define (%ratio->flonum n d)
  (if (and (%short-integer? n) (%short-integer? d))
      (%fl/ (%inexact n) (%inexact d))
      (%nearest-flonum n d 0)))

(define (%inexact-number who z)
  (%number who z)
  (%making flonum (who z)
    (%number-case (z) (compnum (%map-parts %inexact z)) (else (%inexact z)))))

;; The exact integer that is equal to an integer of any kind.
(define (%whole->exact x)
  (cond ((not (%flonum? x)) x)
        ((%fl< (%flabs x) (%fixnum->flonum %fixnum-max)) (%flonum->fixnum x))
        (else (quotient (%flonum-numerator x) (%flonum-denominator x)))))

(define (%exact who z)
  (%number-case (z)
    (flonum (%check (%flfinite? z) who "not a finite number" z)
            (if (%whole-flonum? z)
                (%whole->exact z)
                (%making ratnum (who z) (%ratio (%flonum-numerator z) (%flonum-denominator z)))))
    (compnum (%map-parts (lambda (x) (%exact who x)) z))
    (else (%number who z))))

;; A result that was worked out exactly is inexact if an operand was.
(define (%as-exact-as a b result)
  (%number-case (a b) (flonum (%inexact result)) (else result)))

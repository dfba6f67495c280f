;;; R4RS 6.5.5: the kinds of number, exactness, rounding, and the parts of fractions and complex numbers.

(define complex? number?)
(define (real? x) (and (number? x) (not (%compnum? x))))
(define (rational? x) (%if-tower (and (real? x) (%finite? x)) (number? x)))
(define (integer? x) (%number-case (x) (flonum (%whole-flonum? x)) (else (%exact-integer? x))))

(define (exact? z) (not (%inexact? (%number 'exact? z))))
(define (inexact? z) (%inexact? (%number 'inexact? z)))
(define-integrable (%inexact? z) (if-feature flonum (%flonum? (%real-part z)) #f))

(define (inexact->exact z) (%exact 'inexact->exact z))
(define (exact->inexact z) (%inexact-number 'exact->inexact z))

;;; Rounding

(define (%truncate who x)
  (%number-case (x)
    (flonum (%fltruncate x))
    (ratnum (quotient (%numerator x) (%denominator x)))
    (else (%real who x))))

(define (truncate x) (%truncate 'truncate x))

(define (floor x)
  (let ((whole (%truncate 'floor x)))
    (%if-tower (if (< x whole) (- whole 1) whole) whole)))

(define (ceiling x)
  (let ((whole (%truncate 'ceiling x)))
    (%if-tower (if (> x whole) (+ whole 1) whole) whole)))

;; A half goes to the even neighbour.
(define (round x)
  (let ((whole (%truncate 'round x)))
    (%if-tower (let ((halves (* (abs (- x whole)) 2)))
                 (if (or (> halves 1) (and (= halves 1) (odd? whole)))
                     (+ whole (if (< x 0) -1 1))
                     whole))
               whole)))

;;; Fractions

(define (%part-of-fraction who part x)
  (%as-exact-as x x (part (%exact who (%real who x)))))

(define (numerator x) (%if-tower (%part-of-fraction 'numerator %numerator x) (%number 'numerator x)))

(define (denominator x)
  (%if-tower (%part-of-fraction 'denominator %denominator x) (begin (%number 'denominator x) 1)))

;; Among integers, the simplest is the one nearest to zero.
(define (rationalize x tolerance)
  (let ((tolerance (abs (%real 'rationalize tolerance))) (x (%real 'rationalize x)))
    (%if-tower (cond ((not (%finite? tolerance)) (/ x tolerance))
                     ((not (%finite? x)) x)
                     (else (let ((middle (%exact 'rationalize x)) (reach (%exact 'rationalize tolerance)))
                             (%as-exact-as x tolerance (%simplest (- middle reach) (+ middle reach))))))
               (max (- x tolerance) (min (+ x tolerance) 0)))))

;; The continued fractions of the two ends agree up to some term. The simplest number ends there.
(define (%simplest low high)
  (let ((whole (ceiling low)))
    (cond ((< high 0) (- (%simplest (- high) (- low))))
          ((<= low 0) 0)
          ((<= whole high) whole)
          (else (let ((whole (- whole 1)))
                  (+ whole (/ 1 (%simplest (/ 1 (- high whole)) (/ 1 (- low whole))))))))))

;;; Complex numbers

(cond-expand
 (exact-complex (define |+i| 0+1i)
                (define |-i| 0-1i))
 (else))

(define (make-rectangular real imaginary)
  (%real 'make-rectangular real)
  (if (eq? (%real 'make-rectangular imaginary) 0)
      real
      (%making compnum ('make-rectangular imaginary) (%rectangular real imaginary))))

(define (make-polar magnitude angle)
  (%real 'make-polar magnitude)
  (if (eq? (%real 'make-polar angle) 0)
      magnitude
      (%making flonum ('make-polar angle) (%making compnum ('make-polar angle) (%polar magnitude angle)))))

(define (real-part z) (%real-part (%number 'real-part z)))
(define (imag-part z) (%imaginary-part (%number 'imag-part z)))

(define (magnitude z)
  (%number-case (z)
    (compnum (%hypotenuse (%real-part z) (%imaginary-part z)))
    (else (abs (%number 'magnitude z)))))

;; Flonums whose squares would be too large or too small are first scaled by 2^-600 or 2^600.
(define (%hypotenuse x y)
  (define (plain x y) (%real-root 'magnitude (+ (* x x) (* y y))))
  (%number-case (x)
    (flonum (let* ((size (+ (%flabs x) (%flabs y)))
                   (scale (%flonum-with-head 1.0 (cond ((> size 1e150) 423) ((< size 1e-150) 1623) (else 1023)))))
              (if (or (= (%flabs x) +inf.0) (= (%flabs y) +inf.0))
                  +inf.0
                  (%fl/ (plain (* x scale) (* y scale)) scale))))
    (else (plain x y))))

(define (angle z)
  (%angle 'angle (%imaginary-part (%number 'angle z)) (%real-part z)))

(define (%angle who y x)
  (if (and (eq? y 0) (not (%flonum? x)) (>= x 0))
      0
      (%making flonum (who (if (< x 0) x y)) (%flatan2 (%inexact y) (%inexact x)))))

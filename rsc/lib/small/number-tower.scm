;;; R4RS 6.5.5: the procedures of the other number types, as far as integers can answer them.

(define (expt base power)
  (%number 'expt base)
  (cond ((eq? power 0) 1)
        ((< (%number 'expt power) 0)
         (%check-division 'expt 1 base)
         (if (eq? (abs base) 1) (expt base (- power)) (%only-integers 'expt base power)))
        ((even? power)
         (let ((root (expt base (quotient power 2))))
           (* root root)))
        (else (* base (expt base (- power 1))))))

;; Newton's method comes down to the root from above.
(define (sqrt n)
  (let loop ((root (%number 'sqrt n)))
    (let ((excess (if (> root 0) (- root (quotient n root)) 0)))
      (cond ((> excess 0) (loop (- root (quotient (+ excess 1) 2))))
            ((and (>= n 0) (= (* root root) n)) root)
            (else (%only-integers 'sqrt n))))))

(define complex? number?)
(define real? number?)
(define rational? number?)
(define integer? number?)

(define (exact? n) (%number 'exact? n) #t)
(define (inexact? n) (%number 'inexact? n) #f)
(define (inexact->exact n) (%number 'inexact->exact n))
(define (exact->inexact n) (%only-integers 'exact->inexact n))

(define (floor n) (%number 'floor n))
(define (ceiling n) (%number 'ceiling n))
(define (truncate n) (%number 'truncate n))
(define (round n) (%number 'round n))

(define (numerator n) (%number 'numerator n))
(define (denominator n) (%number 'denominator n) 1)

;; The simplest number within the tolerance is the one nearest to zero.
(define (rationalize n tolerance)
  (let ((tolerance (abs (%number 'rationalize tolerance))))
    (max (- (%number 'rationalize n) tolerance) (min (+ n tolerance) 0))))

;; For a function that has an integer result at just one integer.
(define (%exact-at who n point result)
  (if (eq? (%number who n) point) result (%only-integers who n)))

(define (exp n) (%exact-at 'exp n 0 1))
(define (log n) (%exact-at 'log n 1 0))
(define (sin n) (%exact-at 'sin n 0 0))
(define (cos n) (%exact-at 'cos n 0 1))
(define (tan n) (%exact-at 'tan n 0 0))
(define (asin n) (%exact-at 'asin n 0 0))
(define (acos n) (%exact-at 'acos n 1 0))

(define (atan y . x)
  (%exact-at 'atan y 0 (%angle 'atan (%optional 'atan x 1))))

(define (%angle who n)
  (if (< (%number who n) 0) (%only-integers who n) 0))

(define (make-rectangular real imaginary)
  (%exact-at 'make-rectangular imaginary 0 (%number 'make-rectangular real)))

(define (make-polar length angle)
  (%exact-at 'make-polar angle 0 (%number 'make-polar length)))

(define (real-part n) (%number 'real-part n))
(define (imag-part n) (%number 'imag-part n) 0)
(define (magnitude n) (abs (%number 'magnitude n)))
(define (angle n) (%angle 'angle n))

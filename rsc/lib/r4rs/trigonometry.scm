;;; R4RS 6.5.5: the trigonometric functions and their inverses.

;; sin (x + iy) = sin x cosh y + i cos x sinh y
(%define-transcendental (sin z) 'sin (0 0)
  (%number-case (z)
    (compnum (%wave (sin (%real-part z)) (cos (%real-part z)) z))
    (else (%flsin (%inexact z)))))

;; cos (x + iy) = cos x cosh y - i sin x sinh y
(%define-transcendental (cos z) 'cos (0 1)
  (%number-case (z)
    (compnum (%wave (cos (%real-part z)) (- (sin (%real-part z))) z))
    (else (%flcos (%inexact z)))))

;; Far from the real axis the tangent is i or -i, but the sine and the cosine would overflow.
(%define-transcendental (tan z) 'tan (0 0)
  (%number-case (z)
    (compnum (let ((z (%rectangular (%real-part z) (%clamp (%imaginary-part z) -700 700))))
               (/ (sin z) (cos z))))
    (else (%fltan (%inexact z)))))

(define (%wave even odd z)
  (let ((y (%inexact (%imaginary-part z))))
    (%rectangular (* even (%cosh y)) (* odd (%sinh y)))))

(define (%cosh x)
  (let ((power (%flexp x)))
    (/ (+ power (/ 1 power)) 2)))

;; Near 0, the rounding of e^x is most of the difference. Its logarithm has the same error, which cancels.
(define (%sinh x)
  (let ((power (%flexp x)))
    (cond ((= power 1) x)
          ((< (abs x) 1) (/ (* (- power 1) (+ power 1) x) (* power 2 (%fllog power))))
          (else (/ (- power (/ 1 power)) 2)))))

;;; The inverses

(define (%has-real-arcsine? z)
  (and (real? z) (not (> (abs z) 1))))

(%define-transcendental (asin z) 'asin (0 0)
  (if (%has-real-arcsine? z)
      (%flasin (%inexact z))
      (%making compnum ('asin z) (%complex-arcsine z))))

(%define-transcendental (acos z) 'acos (1 0)
  (if (%has-real-arcsine? z)
      (%flacos (%inexact z))
      (%making compnum ('acos z) (- 1.5707963267948966 (%complex-arcsine z)))))

;; Kahan's formula. It has the report's branch cuts, and loses no digits for a large z.
(define (%complex-arcsine z)
  (let* ((a (sqrt (- 1 z)))
         (b (sqrt (+ 1 z)))
         (height (%inexact (- (* (%real-part a) (%imaginary-part b)) (* (%imaginary-part a) (%real-part b))))))
    (%rectangular (%angle 'asin (%real-part z) (%real-part (* a b))) (%arcsinh height))))

;; Near 0 the logarithm is rough, and a step of Newton's method mends it.
(define (%arcsinh x)
  (let ((y (%flnegate-if (%flsign? x) (%fllog (+ (abs x) (%hypotenuse x 1.0))))))
    (if (< (abs y) 1) (- y (/ (- (%sinh y) x) (%cosh y))) y)))

;; atan z = i (log (1 - iz) - log (1 + iz)) / 2
(define (atan z . x)
  (if (and (%compnum? z) (null? x))
      (if-feature compnum (%times-i (/ (- (log (- 1 (%times-i z))) (log (+ 1 (%times-i z)))) 2)))
      (%angle 'atan (%real 'atan z) (%real 'atan (%optional 'atan x 1)))))

;;; R4RS 6.5.5: roots, powers and logarithms. Exact arguments give an exact result where there is one.

;; Defines a function that has an exact value at just one exact point.
(define-syntax %define-transcendental
  (syntax-rules ()
    ((_ (name z) who (point value) body)
     (define (name z)
       (if (eq? (%number who z) point) value (%making flonum (who z) body))))))

;;; Square roots

(define (sqrt z)
  (%number-case (z)
    (compnum (%complex-root z))
    (else (if (< (%number 'sqrt z) 0)
              (%making compnum ('sqrt z) (%rectangular 0 (%real-root 'sqrt (- z))))
              (%real-root 'sqrt z)))))

(define (%real-root who x)
  (%number-case (x)
    (flonum (%flsqrt x))
    (else (let* ((n (%numerator x)) (d (%denominator x)) (above (%integer-root n)) (below (%integer-root d)))
            (if (and (= (* above above) n) (= (* below below) d))
                (%ratio above below)
                (%making flonum (who x)
                  (if (%short-integer? x) (%flsqrt (%inexact x)) (%nearest-root n d))))))))

;; The larger part of the root comes from a sum, where nothing cancels, and the smaller part from the larger.
(define (%complex-root z)
  (let* ((x (%real-part z))
         (y (%imaginary-part z))
         (large (%real-root 'sqrt (+ (/ (magnitude z) 2) (/ (abs x) 2))))
         (small (if (zero? large) y (/ y (* large 2)))))
    (cond ((>= x 0) (%rectangular large small))
          ((%number-case (y) (flonum (%flsign? y)) (else (< y 0))) (%rectangular (- small) (- large)))
          (else (%rectangular small large)))))

;;; Powers

(define (expt base power)
  (%number 'expt base)
  (cond ((not (%exact-integer? (%number 'expt power))) (%if-tower (%general-power base power)))
        ((or (>= power 0) (%flonum? base)) (%integer-power base power))
        (else (%check-divisor 'expt 1 base)
              (if (or (eq? base 1) (eq? base -1) (%inexact? base))
                  (/ 1 (%power base (- power)))
                  (%making ratnum ('expt base power) (/ 1 (%power base (- power))))))))

;; The compiler calls this in place of expt where the power is a literal integer that is not negative.
(define-integrable (%natural-expt base power) (%integer-power (%number 'expt base) power))

;; Each product of flonums is rounded, so only the smallest powers are made by multiplying.
(define (%integer-power base power)
  (%number-case (base)
    (flonum (if (and (> power 0) (< power 4))
                (%power base power)
                (%flnegate-if (and (%flsign? base) (odd? power)) (%flexpt (%flabs base) (%inexact power)))))
    (else (%power base power))))

(define (%general-power base power)
  (cond ((if-feature ratnum (eqv? power 1/2) #f) (sqrt base))
        ((and (%ratnum? power) (%exact-root base (%denominator power)))
         => (lambda (root) (expt root (%numerator power))))
        (else (%making flonum ('expt base power)
                (cond ((and (real? power)
                            (%within-flonums? base)
                            (or (not (< base 0)) (integer? power) (not (%finite? power))))
                       (%flexpt (%inexact base) (%inexact power)))
                      ((zero? base) (if (zero? power) 1.0 (%flexpt 0.0 (%inexact (%real-part power)))))
                      (else (exp (* power (%logarithm base)))))))))

;; The exact root of that degree, or #f. Each guess is made with flonums, so a root of 15 digits may be missed.
(define (%exact-root x degree)
  (define (root n)
    (if-feature flonum
                (let ((guess (round (%flexpt (%inexact n) (%ratio->flonum 1 degree)))))
                  (and (%flfinite? guess) (= (%power (%whole->exact guess) degree) n) (%whole->exact guess)))
                #f))
  (and (or (%exact-integer? x) (%ratnum? x))
       (let ((above (root (%numerator x))) (below (root (%denominator x))))
         (and above below (%ratio above below)))))

;; Whether it is real, and not too large or too small to become a flonum with all 53 bits.
(define (%within-flonums? z)
  (or (%flonum? z)
      (%fixnum? z)
      (and (real? z) (< (abs (%rough-log2 (abs (%numerator z)) (%denominator z))) 1000))))

;;; Exponentials and logarithms

(%define-transcendental (exp z) 'exp (0 1)
  (%number-case (z)
    (compnum (%polar (%flexp (%inexact (%real-part z))) (%imaginary-part z)))
    (else (%flexp (%inexact z)))))

(define (log z . base)
  (if (null? base) (%logarithm z) (/ (%logarithm z) (%logarithm (%optional 'log base #f)))))
(define-integrable (log z) (%logarithm z))

(%define-transcendental (%logarithm z) 'log (1 0)
  (cond ((or (%compnum? z) (< z 0))
         (%making compnum ('log z) (%rectangular (%logarithm (magnitude z)) (angle z))))
        ((%within-flonums? z) (%fllog (%inexact z)))
        (else (let ((twos (%rough-log2 (%numerator z) (%denominator z))))
                (+ (%fllog (%nearest-flonum (%numerator z) (%denominator z) (- twos)))
                   (* twos 0.6931471805599453))))))

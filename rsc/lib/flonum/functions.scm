;;; The transcendental functions, for hosts that have no maths library.
;;;
;;; Each function uses an identity to bring its argument near zero, sums a short series there, and undoes
;;; the identity. Infinities, zeros and NaN give what C's functions give. Nothing here checks its arguments.

;;; Long numbers
;;;
;;; A result can be right to its last bit only if the steps before it keep more bits than a flonum has.
;;; A long number is a pair of flonums that stands for their sum, so it has about 106.

(define %long-one '(1. . 0.))
(define %long-half-pi '(1.5707963267948966 . 6.123233995736766e-17))

(define (%flonum->long x) (cons x 0.))
(define (%long-negate a) (cons (%flnegate (car a)) (%flnegate (cdr a))))

;; The sum, rounded, and just what the rounding has lost.
(define (%long large small)
  (let ((sum (%fl+ large small)))
    (cons sum (%fl+ (%fl- large sum) small))))

;; a + factor * b. The factor times the car of b must be exact.
(define (%long+ a factor b)
  (let* ((x (car a))
         (y (%fl* (car b) factor))
         (sum (%fl+ x y))
         (kept (%fl- sum x)))
    (%long sum (%fl+ (%fl+ (%fl- x (%fl- sum kept)) (%fl- y kept))
                     (%fl+ (%fl* (cdr b) factor) (cdr a))))))

;; Dekker's method. The cars are cut into halves of 26 bits, whose products are exact.
(define (%long* a b)
  (define (halves x)
    (let ((large (%fl* x 134217729.)))  ; 2^27 + 1
      (let ((high (%fl- large (%fl- large x))))
        (cons high (%fl- x high)))))
  (define (plus-product sum x y) (%fl+ sum (%fl* x y)))
  (define (plus-halves sum x y) (plus-product (plus-product sum x (car y)) x (cdr y)))
  (let* ((product (%fl* (car a) (car b)))
         (x (halves (car a)))
         (y (halves (car b)))
         (lost (plus-halves (plus-halves (%flnegate product) (car x) y) (cdr x) y)))
    (cons product (plus-product (plus-product lost (car a) (cdr b)) (cdr a) (car b)))))

(define (%long/ a b)
  (let ((guess (%fl/ (car a) (car b))))
    (%long guess (%fl/ (car (%long+ a -1. (%long* b (%flonum->long guess)))) (car b)))))

;;; Series
;;;
;;; With z = x^2,                         and with z = -x^2,
;;;   sinh x  = x + x z S(z)                sin x  = x + x z S(z)       S(z) = 1/3! + z/5! + ...
;;;   cosh x  = 1 + z C(z)                  cos x  = 1 + z C(z)         C(z) = 1/2! + z/4! + ...
;;;   atanh x = x + x z T(z)                atan x = x + x z T(z)       T(z) = 1/3 + z/5 + ...
;;;
;;; So three polynomials serve for everything. They need fewer terms than Taylor's, because they are fitted to the
;;; range in which they are used: they agree with the series at its Chebyshev nodes. S and C are for z from -0.62
;;; to 0.125, and T for -0.016 to 0.03. The first terms of C and T are Taylor's, and the rest is fitted.

(define %sine-series
  '(.16666666666666666 .008333333333333333 1.9841269841271186e-4 2.7557319224002126e-6
    2.5052107741691446e-8 1.605875173886409e-10 7.598615840244493e-13))

(define %cosine-series
  '(.5 .041666666666666664 .0013888888888889692 2.4801587302033817e-5 2.7557318761979825e-7
    2.0876418798897485e-9 1.1400003273329764e-11))

(define %arctangent-series
  '(.3333333333333333 .2 .14285714285713594 .11111111110954834 .09090909108214593
    .07692309011352884 .06666541299866717 .05880663064442773 .055425719140416385))

;; z times the polynomial, by Horner's rule.
(define (%series z coefficients)
  (%fl* z (if (null? (cdr coefficients))
              (car coefficients)
              (%fl+ (%series z (cdr coefficients)) (car coefficients)))))

(define (%flnegated-square x) (%flnegate (%fl* x x)))

;; The sine or arctangent of a small long number.
(define (%odd-series a coefficients)
  (let ((x (car a)))
    (%long x (%fl+ (%fl* x (%series (%flnegated-square x) coefficients)) (cdr a)))))

;;; Powers of two, and whole numbers

;; The power of two at or below the size of x: -1023 for zero and subnormals, and 1024 for infinity and NaN.
(define (%flonum-order x) (- (%biased-exponent x) 1023))

;; x * 2^power
(define (%flscale x power)
  (let ((step (cond ((> power 1000) 1000) ((< power -1000) -1000) (else power))))
    (if (eq? power 0)
        x
        (%fl* (%flscale x (- power step)) (%flonum-with-head 1. (+ step 1023))))))

;; The whole number nearest to a small x. Beside 1.5 * 2^52, its fraction is rounded away.
(define (%flnearest x) (%fl- (%fl+ x 6755399441055744.) 6755399441055744.))

;;; Exponentials and logarithms

;; The car has 40 bits, so that its product with an exponent is exact.
(define %long-log-2 '(.6931471805601177 . -1.7239444525614835e-13))

;; e^a = 2^k e^r, where r = a - k log 2 is small, and e^r = cosh r + sinh r.
(define (%long-exp a)
  (cond ((< (%flonum-order (car a)) 10)
         (let* ((k (%flnearest (%fl* (car a) 1.4426950408889634)))
                (r (%long+ a (%flnegate k) %long-log-2))
                (x (car r))
                (z (%fl* x x))
                (rest (%fl+ (%series z %cosine-series) (%fl+ (%fl* x (%series z %sine-series)) (cdr r)))))
           (%flscale (car (%long+ %long-one 1. (cons x rest))) (%flonum->fixnum k))))
        ((%fl< (car a) 0.) 0.)
        (else (%fl* (car a) +inf.0))))

(define (%flexp x) (%long-exp (%flonum->long x)))

;; log x = k log 2 + log (1 + f), where 1 + f is from the root of 1/2 to the root of 2.
;; The second part is 2 atanh s, where s = f / (2 + f). The caller says how to work it out from f.
(define (%long-log x log-near-one)
  (cond ((%fl= x 0.) '(-inf.0 . 0.))
        ((%flsign? x) '(+nan.0 . 0.))
        ((%flfinite? x)
         (let* ((shift (if (< (%flonum-order x) 0) 64 0))  ; makes a subnormal normal
                (k (- (%flonum-order (%fl* (%flscale x shift) 1.4140625)) shift)))
           (%long+ (log-near-one (%fl- (%flscale x (- k)) 1.)) (%fixnum->flonum k) %long-log-2)))
        (else (%flonum->long x))))

;; 2s = f - s f, and f is exact, so the rounding of s touches only a small part of the result.
(define (%fllog x)
  (define (log-near-one f)
    (let* ((s (%fl/ f (%fl+ f 2.)))
           (series (%series (%fl* s s) %arctangent-series)))
      (cons f (%fl* s (%fl- (%fl+ series series) f)))))
  (car (%long-log x log-near-one)))

;; x^y = e^(y log x). That exponent may be 700, which magnifies its error as much, so it is long throughout.
(define (%flexpt x y)
  (define (log-near-one f)
    (let* ((twice-s (%long/ (%flonum->long (%fl+ f f)) (%long 2. f)))
           (square (%long* twice-s twice-s))
           (rest (%series (%fl* (car square) .25) (cdr %arctangent-series)))
           (series (cons (car %arctangent-series) (%fl+ rest 1.850371707708594e-17))))  ; the rest of 1/3
      (%long* twice-s (%long+ %long-one .25 (%long* square series)))))
  (define (whole? y) (%fl= y (%fltruncate y)))
  (cond ((or (%fl= y 0.) (%fl= x 1.)) 1.)
        ((not (%flsign? x)) (%long-exp (%long* (%long-log x log-near-one) (%flonum->long y))))
        ((whole? y) (%flnegate-if (not (whole? (%fl* y .5))) (%flexpt (%flabs x) y)))
        ((and (%flfinite? x) (%fl< x 0.)) +nan.0)
        (else (%flexpt (%flabs x) y))))

;;; Sines and cosines

;; A sum that is pi/2 to 145 bits. Each car has 29, so that its product with a number of quarter turns is exact.
(define %half-pi-parts
  '((1.570796325802803 . 0.) (9.920935808982456e-10 . 0.) (-1.2177051780877821e-18 . 2.9038559739793605e-28)))

;; Gives (n . r), where the angle x is n quarter turns and a long r of at most pi/4, besides whole turns.
(define (%quarter-turns x)
  (cond ((< (%flonum-order x) -1) (cons 0 (%flonum->long x)))
        ((< (%flonum-order x) 24)
         (let ((n (%flnearest (%fl* x .6366197723675814))))
           (cons (%flonum->fixnum (%fl- n (%fl* (%flnearest (%fl* n .25)) 4.)))
                 (%fold (lambda (r part) (%long+ r (%flnegate n) part)) (%flonum->long x) %half-pi-parts))))
        ((%flfinite? x) (%exact-quarter-turns x (+ (%flonum-order x) 140)))
        (else '(0 +nan.0 . 0.))))

;; A huge angle needs as many more bits of pi as it has before its point. So this works in integers that
;; count units of 2^-bits, and sums Gosper's series, which gains a decimal digit with each term:
;;   pi = 3 + (1*1)/(3*4*5) (8 + (2*3)/(3*7*8) (13 + (3*5)/(3*10*11) (18 + ...)))
(define (%exact-quarter-turns x bits)
  (define (units x) (quotient (%scale-up (%flonum-numerator x) 2 bits) (%flonum-denominator x)))
  (define (nearest units) (%nearest-flonum units 1 (- bits)))
  (let sum ((half-pi 0) (term (units .5)) (k 1))
    (if (> term 0)
        (sum (+ half-pi (* term (- (* k 5) 2)))
             (quotient (* term (* k (- (+ k k) 1))) (+ (* (* k 27) (+ k 1)) 6))
             (+ k 1))
        (let* ((angle (units x))
               (eighths (quotient (+ angle angle) half-pi))
               (n (- eighths (quotient eighths 2)))
               (r (- angle (* n half-pi)))
               (large (nearest r)))
          (cons (remainder n 4) (cons large (nearest (- r (units large)))))))))

;; The term z/2 is large enough to be worth adding exactly.
(define (%small-cosine a)
  (let* ((z (%flnegated-square (car a)))
         (rest (%fl- (%fl* z (%series z (cdr %cosine-series))) (%fl* (car a) (cdr a)))))
    (%long+ (cons 1. rest) .5 (%flonum->long z))))

;; The sine of what %quarter-turns gives, and of some more quarter turns, as a long number.
(define (%long-sine angle more)
  (let ((n (+ (car angle) more)) (r (cdr angle)))
    (cond ((eq? n 0) (%odd-series r %sine-series))
          ((eq? n 1) (%small-cosine r))
          (else (%long-negate (%long-sine angle (+ more (if (< n 0) 2 -2))))))))

;; The tests for zero keep the sign of -0.0.
(define (%flsin x)
  (if (%fl= x 0.) x (car (%long-sine (%quarter-turns x) 0))))

(define (%flcos x) (car (%long-sine (%quarter-turns x) 1)))

(define (%fltan x)
  (let ((angle (%quarter-turns x)))
    (if (%fl= x 0.) x (car (%long/ (%long-sine angle 0) (%long-sine angle 1))))))

;;; Their inverses

;; The angle of the point (x, y), all three long. The point is turned clockwise until it is near the x axis:
;; by a quarter turn, or by atan 1/4, which takes only exact multiplications.
(define (%long-angle y x)
  (cond ((%fl< (car y) 0.) (%long-negate (%long-angle (%long-negate y) x)))
        ((%fl< (car x) (car y)) (%long+ (%long-angle (%long-negate x) y) 1. %long-half-pi))
        ((%fl< (%fl* (car x) .125) (car y))
         (%long+ (%long-angle (%long+ y -.25 x) (%long+ x .25 y))
                 1.
                 '(.24497866312686414 . 1.0698755618734451e-17)))
        ((< (%flonum-order (car y)) (- (%flonum-order (car x)) 30)) (%flonum->long (%fl/ (car y) (car x))))
        (else (%odd-series (%long/ y x) %arctangent-series))))

;; Scaling x to about 1 keeps the long numbers clear of overflow. Two zeros, or two infinities, have no ratio.
(define (%flatan2 y x)
  (define (angle y x) (car (%long-angle (%flonum->long y) (%flonum->long x))))
  (let ((height (%flabs y)) (shift (- (%flonum-order x))))
    (%flnegate-if (%flsign? y)
                  (if (%fl= height (%flabs x))
                      (angle (if (%fl= y 0.) 0. 1.) (%flnegate-if (%flsign? x) 1.))
                      (angle (%flscale height shift) (%flscale x shift))))))

;; The root of 1 - x^2, in a form that loses nothing when x is near 1.
(define (%other-leg x)
  (let ((gap (%fl- 1. (%flabs x))))
    (%flsqrt (%fl- (%fl+ gap gap) (%fl* gap gap)))))

(define (%flasin x) (%flatan2 x (%other-leg x)))
(define (%flacos x) (%flatan2 (%other-leg x) x))

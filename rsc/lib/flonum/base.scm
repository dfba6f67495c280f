;;; Flonums: IEEE 754 binary64.
;;;
;;;   on Hack      [head, [d1, d2, [d3, d4, 0]], 31]
;;;   elsewhere    [head, [d1 * 8192 + d2, d3 * 8192 + d4, 0], 31]
;;;
;;; The head is the top 12 bits: 2048 for a minus sign, plus the biased exponent. d1 to d4 are the
;;; 52 bits of the fraction, 13 each, highest first. Nothing here checks its arguments.

(define %flonum-digit 8192)
(define %head-sign 2048)
(define %head-infinity 2047)

;; The last place of the smallest flonum is worth 2 to this power.
(define %least-exponent -1074)

;; 2^52, the leading bit of a significand, which is not stored; and 2^53.
(define %hidden-bit 4503599627370496)
(define %significand-limit 9007199254740992)

(define-integrable (%flonum-head x) (##field0 x))
(define-integrable (%flonum-with-head x head) (##rib head (##field1 x) %flonum-tag))

(define (%append-digit n digit) (+ (* n %flonum-digit) digit))

(cond-expand
 ((host hack)
  (define (%make-flonum head d1 d2 d3 d4)
    (##rib head (##rib d1 d2 (cons d3 d4)) %flonum-tag))
  (define (%flonum-fraction x)
    (let* ((high (##field1 x)) (low (##field2 high)))
      (%fold %append-digit (##field0 high) (list (##field1 high) (car low) (cdr low))))))
 (else
  (define (%make-flonum head d1 d2 d3 d4)
    (##rib head (cons (%append-digit d1 d2) (%append-digit d3 d4)) %flonum-tag))
  (define (%flonum-fraction x)
    (+ (* (car (##field1 x)) (* %flonum-digit %flonum-digit)) (cdr (##field1 x))))))

;;; The parts of a flonum. The size of a finite one is significand * 2^exponent.

;; True of -0.0 too.
(define (%flsign? x) (>= (%flonum-head x) %head-sign))

(define (%biased-exponent x)
  (if (%flsign? x) (- (%flonum-head x) %head-sign) (%flonum-head x)))

(define (%flfinite? x) (< (%biased-exponent x) %head-infinity))

(define (%flonum-significand x)
  (+ (%flonum-fraction x) (if (eq? (%biased-exponent x) 0) 0 %hidden-bit)))

(define (%flonum-exponent x)
  (let ((biased (%biased-exponent x)))
    (+ (if (eq? biased 0) 0 (- biased 1)) %least-exponent)))

(define (%flabs x) (%flonum-with-head x (%biased-exponent x)))

(define (%flnegate x)
  (%flonum-with-head x (+ (%flonum-head x) (if (%flsign? x) (- %head-sign) %head-sign))))

(define (%flnegate-if negate? x) (if negate? (%flnegate x) x))

;;; Rounding

;; The flonum nearest to n/d * 2^exponent, or at a tie the even one. d is positive.
;; The quotient starts with a few bits too many, and loses them one at a time.
(define (%nearest-flonum n d exponent)
  (cond ((eq? n 0) 0.0)
        ((< n 0) (%flnegate (%nearest-flonum (- n) d exponent)))
        (else
         (let* ((wanted (- (+ exponent (%rough-log2 n d)) 55))
                (unit (if (< wanted %least-exponent) %least-exponent wanted))
                (shift (- (+ exponent 1) unit)))
           (let halve ((parts (%divide (%scale-up n 2 shift) (%scale-up d 2 (- shift))))
                       (unit unit)
                       (lost 0))
             (let* ((lost (if (eq? (cdr parts) 0) lost 1))
                    (parts (%divide (car parts) 2))
                    (whole (car parts)))
               (cond ((>= whole %significand-limit) (halve parts (+ unit 1) lost))
                     ((and (eq? (cdr parts) 1) (> (+ lost (remainder whole 2)) 0))
                      (%pack-flonum (+ whole 1) unit))
                     (else (%pack-flonum whole unit)))))))))

;; What is left of the significand above its four digits, the hidden bit, adds to the exponent.
(define (%pack-flonum significand exponent)
  (let split ((rest significand) (digits '()))
    (if (< (length digits) 4)
        (let ((parts (%divide rest %flonum-digit)))
          (split (car parts) (cons (cdr parts) digits)))
        (let ((head (+ rest (- exponent %least-exponent))))
          (if (< head %head-infinity) (%apply %make-flonum (cons head digits)) +inf.0)))))

;; The flonum nearest to the square root of n/d, which is positive. The integer root has over 54 bits,
;; so a half that is added to an inexact one changes only how a tie is rounded.
(define (%nearest-root n d)
  (let* ((shift (- 57 (quotient (%rough-log2 n d) 2)))
         (parts (%divide (%scale-up n 4 shift) (%scale-up d 4 (- shift))))
         (root (%integer-root (car parts)))
         (half (if (and (eq? (cdr parts) 0) (= (* root root) (car parts))) 0 1)))
    (%nearest-flonum (+ (+ root root) half) 1 (- -1 shift))))

;; A finite flonum is the ratio of these two integers, which may have a common factor.
(define (%flonum-numerator x)
  (let ((size (%scale-up (%flonum-significand x) 2 (%flonum-exponent x))))
    (if (%flsign? x) (- size) size)))

(define (%flonum-denominator x)
  (%scale-up 1 2 (- (%flonum-exponent x))))

;;; Arithmetic, slowly, by way of integers. A host's primitive of the same name takes the place of each.

;; Hack has no primitives for these two. There a fixnum fits the hidden bit and d1, which need no bignums.
(cond-expand
 ((host hack)
  (define %head-of-8192 1036)
  (define (%fixnum->flonum n)
    (cond ((> n 0)
           (let shift ((n n) (head %head-of-8192))
             (cond ((< n 256) (shift (* n 64) (- head 6)))
                   ((< n 2048) (shift (* n 8) (- head 3)))
                   ((< n %flonum-digit) (shift (+ n n) (- head 1)))
                   (else (%make-flonum head (- n %flonum-digit) 0 0 0)))))
          ((eq? n 0) 0.0)
          ((eq? n %fixnum-min) -16384.0)
          (else (%flnegate (%fixnum->flonum (- n))))))
  (define (%flonum->fixnum x)
    (let double ((unit (if (%flsign? x) -1 1)) (head (%biased-exponent x)))
      (cond ((eq? head 0) 0)
            ((< head %head-of-8192) (double (+ unit unit) (+ head 1)))
            ((> head %head-of-8192) %fixnum-min)
            (else (quotient (+ (##field0 (##field1 x)) %flonum-digit) unit))))))
 (else
  (define (%fixnum->flonum n) (%nearest-flonum n 1 0))
  (define (%flonum->fixnum x) (quotient (%flonum-numerator x) (%flonum-denominator x)))))

(define (%flzero? x) (and (eq? (%biased-exponent x) 0) (eq? (%flonum-fraction x) 0)))
(define (%flonum-nan? x) (not (or (%flfinite? x) (eq? (%flonum-fraction x) 0))))

;; Integers that are in the same order as the flonums, infinities included.
(define (%flonum-rank x)
  (let ((rank (+ (* (%biased-exponent x) %hidden-bit) (%flonum-fraction x))))
    (if (%flsign? x) (- rank) rank)))

(define (%flordered? a b) (not (or (%flonum-nan? a) (%flonum-nan? b))))
(define (%fl< a b) (and (%flordered? a b) (< (%flonum-rank a) (%flonum-rank b))))
(define (%fl= a b) (and (%flordered? a b) (= (%flonum-rank a) (%flonum-rank b))))

(define (%fl+ a b)
  (define (aligned x other)
    (let ((size (%scale-up (%flonum-significand x) 2 (- (%flonum-exponent x) (%flonum-exponent other)))))
      (if (%flsign? x) (- size) size)))
  (cond ((not (%flfinite? a)) (if (or (%flfinite? b) (%fl= a b)) a +nan.0))
        ((not (%flfinite? b)) b)
        ((and (%flzero? a) (%flsign? a)) b)
        ((< (%flonum-exponent b) (%flonum-exponent a)) (%fl+ b a))
        (else (%nearest-flonum (+ (aligned a b) (aligned b a)) 1 (%flonum-exponent a)))))

(define (%fl- a b) (%fl+ a (%flnegate b)))

(define (%with-sign-of-product a b size)
  (%flnegate-if (not (eq? (%flsign? a) (%flsign? b))) size))

(define (%fl* a b)
  (%with-sign-of-product
   a b
   (cond ((and (%flfinite? a) (%flfinite? b))
          (%nearest-flonum (* (%flonum-significand a) (%flonum-significand b))
                           1
                           (+ (%flonum-exponent a) (%flonum-exponent b))))
         ((or (%flzero? a) (%flzero? b) (not (%flordered? a b))) +nan.0)
         (else +inf.0))))

(define (%fl/ a b)
  (%with-sign-of-product
   a b
   (cond ((not (%flordered? a b)) +nan.0)
         ((not (%flfinite? b)) (if (%flfinite? a) 0.0 +nan.0))
         ((or (%flzero? b) (not (%flfinite? a))) (if (%flzero? a) +nan.0 +inf.0))
         (else (%nearest-flonum (%flonum-significand a)
                                (%flonum-significand b)
                                (- (%flonum-exponent a) (%flonum-exponent b)))))))

(define (%flsqrt x)
  (cond ((%flzero? x) x)
        ((%flsign? x) +nan.0)
        ((%flfinite? x) (%nearest-root (%flonum-numerator x) (%flonum-denominator x)))
        (else x)))

;; From 2^52 up every flonum is whole. So adding that rounds a fraction away, though perhaps upwards.
(define (%fltruncate x)
  (let ((size (%flabs x)) (all-whole 4503599627370496.0))
    (if (%fl< size all-whole)
        (let ((nearest (%fl- (%fl+ size all-whole) all-whole)))
          (%flnegate-if (%flsign? x) (if (%fl< size nearest) (%fl- nearest 1.0) nearest)))
        x)))

;;; Integers beyond the fixnums.
;;;
;;;   bignum   [magnitude, 1 or -1, 10]
;;;
;;; A magnitude is a list of digits, lowest first, with no leading zero, so zero is ().
;;; The base is a power of ten, which makes printing cheap, and its square is a fixnum.
;;; An integer that fits in a fixnum is never a bignum.

(cond-expand
 ((host hack)
  (define %fixnum-min-magnitude '(84 63 1))
  (define %base 100)
  (define %base-width 2))
 (else
  (define %fixnum-min-magnitude '(912 3687 5))
  (define %base 10000)
  (define %base-width 4)))

;;; Magnitudes

;; digit + base * magnitude
(define (%shift-in digit magnitude)
  (if (and (null? magnitude) (eq? digit 0))
      magnitude
      (cons digit magnitude)))

;; Shifts in a list of digits, highest first.
(define (%shift-in-all digits magnitude)
  (if (pair? digits)
      (%shift-in-all (cdr digits) (%shift-in (car digits) magnitude))
      magnitude))

(define (%magnitude->fixnum sign magnitude)
  (if (pair? magnitude)
      (+ (* (car magnitude) sign) (* (%magnitude->fixnum sign (cdr magnitude)) %base))
      0))

;; Negative, zero or positive, as a is below, at or above b.
(define (%compare-magnitudes a b)
  (let loop ((a a) (b b) (order 0))
    (cond ((null? a) (if (null? b) order -1))
          ((null? b) 1)
          (else (loop (cdr a) (cdr b) (if (eq? (car a) (car b)) order (- (car a) (car b))))))))

;; a + factor * b, which must not be negative. The factor is a digit or its negative.
;; Every operation is built on this loop.
(define (%add-multiple a factor b)
  (let loop ((a a) (b b) (carry 0) (digits '()))
    (if (and (null? b) (eq? carry 0))
        (%shift-in-all digits a)
        (let* ((sum (+ (if (pair? a) (+ carry (car a)) carry)
                       (if (pair? b) (* (car b) factor) 0)))
               (carry (quotient (if (< sum 0) (- sum (- %base 1)) sum) %base)))
          (loop (if (pair? a) (cdr a) a)
                (if (pair? b) (cdr b) b)
                carry
                (cons (- sum (* carry %base)) digits))))))

(define (%multiply-magnitudes a b)
  (let loop ((digits (%reverse-onto a '())) (product '()))
    (if (pair? digits)
        (loop (cdr digits) (%add-multiple (%shift-in 0 product) (car digits) b))
        product)))

;; Gives (quotient . remainder), both magnitudes.
(define (%divide-by-digit dividend divisor)
  (let loop ((digits (%reverse-onto dividend '())) (result '()) (rest 0))
    (if (pair? digits)
        (let* ((part (+ (* rest %base) (car digits)))
               (digit (quotient part divisor)))
          (loop (cdr digits) (%shift-in digit result) (- part (* digit divisor))))
        (cons result (%shift-in rest '())))))

;; Long division. Each digit is guessed from the leading digits alone, never too high, and
;; then raised while the divisor still goes into the rest.
(define (%long-divide dividend divisor)
  (let* ((place (- (length divisor) 1))
         (bound (+ (list-ref divisor place) 1)))
    (let loop ((digits (%reverse-onto dividend '())) (result '()) (digit 0) (rest '()))
      (cond ((>= (%compare-magnitudes rest divisor) 0)
             (let* ((guess (quotient (%magnitude->fixnum 1 (list-tail rest place)) bound))
                    (times (if (eq? guess 0) 1 guess)))
               (loop digits result (+ digit times) (%add-multiple rest (- times) divisor))))
            ((pair? digits)
             (loop (cdr digits) (%shift-in digit result) 0 (%shift-in (car digits) rest)))
            (else (cons (%shift-in digit result) rest))))))

;; Gives (quotient . remainder). Scaling both numbers until the divisor's leading digit is
;; large makes the guesses of long division good.
(define (%divide-magnitudes dividend divisor)
  (if (null? (cdr divisor))
      (%divide-by-digit dividend (car divisor))
      (let* ((scale (quotient %base (+ (car (%reverse-onto divisor '())) 1)))
             (result (%long-divide (%add-multiple '() scale dividend)
                                   (%add-multiple '() scale divisor))))
        (cons (car result) (car (%divide-by-digit (cdr result) scale))))))

;;; Integers of either kind

(define (%sign who n)
  (cond ((%bignum? n) (##field1 n))
        ((< (%number who n) 0) -1)
        (else 1)))

(define (%magnitude n)
  (cond ((%bignum? n) (##field0 n))
        ((eq? n 0) '())
        (else (cons (abs (remainder n %base)) (%magnitude (quotient n %base))))))

(define (%make-integer sign magnitude)
  (let ((order (%compare-magnitudes magnitude %fixnum-min-magnitude)))
    (if (if (eq? order 0) (< sign 0) (< order 0))
        (%magnitude->fixnum sign magnitude)
        (##rib magnitude sign %bignum-tag))))

;; a + direction * b, where the direction is 1 or -1.
(define (%big-add who a direction b)
  (let* ((sign-a (%sign who a))
         (sign-b (* (%sign who b) direction))
         (factor (* sign-a sign-b))
         (a (%magnitude a))
         (b (%magnitude b)))
    (if (< (%compare-magnitudes a b) 0)
        (%make-integer sign-b (%add-multiple b factor a))
        (%make-integer sign-a (%add-multiple a factor b)))))

(define (%sign-of-product a b)
  (* (%sign '* a) (%sign '* b)))

;; The shorter factor goes first, since each of its digits costs a pass over the other.
(define (%big-multiply a b)
  (let* ((sign (%sign-of-product a b))
         (a (%magnitude a))
         (b (%magnitude b)))
    (%make-integer sign
                   (if (< (%compare-magnitudes a b) 0)
                       (%multiply-magnitudes a b)
                       (%multiply-magnitudes b a)))))

(define (%big-divide a b)
  (%divide-magnitudes (%magnitude a) (%magnitude b)))

(define (%big-quotient a b)
  (%make-integer (%sign-of-product a b) (car (%big-divide a b))))

(define (%big-remainder a b)
  (%make-integer (%sign 'remainder a) (cdr (%big-divide a b))))

(define (%big-compare who a b)
  (let ((sign (%sign who a)))
    (if (eq? sign (%sign who b))
        (* (%compare-magnitudes (%magnitude a) (%magnitude b)) sign)
        sign)))

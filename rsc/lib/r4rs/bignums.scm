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
  (define %fixnum-top-digit 1)
  (define %base 100)
  (define %base-width 2))
 (else
  (define %fixnum-min-magnitude '(912 3687 5))
  (define %fixnum-top-digit 5)
  (define %base 10000)
  (define %base-width 4)))

;;; Magnitudes

;; digit + base * magnitude
(define-integrable (%shift-in digit magnitude)
  (if (and (null? magnitude) (eq? digit 0))
      magnitude
      (cons digit magnitude)))

;; Shifts in a list of digits, highest first.
(define (%shift-in-all digits magnitude)
  (if (and (null? magnitude) (pair? digits) (eq? (car digits) 0))
      (%shift-in-all (cdr digits) magnitude)
      (%reverse-onto digits magnitude)))

(define (%magnitude->fixnum sign magnitude)
  (if (pair? magnitude)
      (+ (* (car magnitude) sign) (* (%magnitude->fixnum sign (cdr magnitude)) %base))
      0))

;; Negative, zero or positive, as a is below, at or above b.
(define (%compare-magnitudes a b)
  (let loop ((order 0) (a a) (b b))
    (cond ((not (pair? a)) (if (null? b) order -1))
          ((not (pair? b)) 1)
          (else (loop (if (eq? (car a) (car b)) order (- (car a) (car b))) (cdr a) (cdr b))))))

(define (%add-magnitudes a b)
  (let loop ((digits '()) (carry 0) (a a) (b b))
    (if (and (pair? a) (pair? b))
        (let ((sum (+ (+ carry (car a)) (car b))))
          (if (< sum %base)
              (loop (cons sum digits) 0 (cdr a) (cdr b))
              (loop (cons (- sum %base) digits) 1 (cdr a) (cdr b))))
        (let ((rest (if (pair? a) a b)))
          (cond ((eq? carry 0) (%reverse-onto digits rest))
                ((null? rest) (%reverse-onto digits '(1)))
                (else (loop digits 0 rest '(1))))))))

;; a + factor * b, which must not be negative. The factor is a digit or its negative.
;; Subtraction, multiplication and long division are all built on this loop.
(define (%add-multiple a factor b)
  (let loop ((digits '()) (carry 0) (a a) (b b))
    (if (and (null? b) (eq? carry 0))
        (%shift-in-all digits a)
        (let* ((sum (if (pair? b) (+ (* (car b) factor) carry) carry))
               (sum (if (pair? a) (+ (car a) sum) sum))
               (carry (quotient (if (< sum 0) (- sum (- %base 1)) sum) %base)))
          (loop (cons (- sum (* carry %base)) digits)
                carry
                (if (pair? a) (cdr a) a)
                (if (pair? b) (cdr b) b))))))

;; Each digit of a that is not 0 costs a pass over b.
(define (%multiply-magnitudes a b)
  (let loop ((product '()) (digits (%reverse-onto a '())))
    (if (pair? digits)
        (loop (%add-multiple (%shift-in 0 product) (car digits) (if (eq? (car digits) 0) '() b)) (cdr digits))
        product)))

;; Gives (quotient . remainder), both magnitudes.
(define (%divide-by-digit dividend divisor)
  (let loop ((result '()) (rest 0) (digits (%reverse-onto dividend '())))
    (if (pair? digits)
        (let* ((part (+ (* rest %base) (car digits)))
               (digit (quotient part divisor)))
          (loop (%shift-in digit result) (- part (* digit divisor)) (cdr digits)))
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
  (if (%fixnum? n)
      (if (< n 0) -1 1)
      (##field1 (%number who n))))

(define (%magnitude n)
  (cond ((not (%fixnum? n)) (##field0 n))
        ((>= n %base)
         (let ((rest (quotient n %base)))
           (cons (- n (* rest %base)) (%magnitude rest))))
        ((> n 0) (list n))
        ((eq? n 0) '())
        ((eq? n %fixnum-min) %fixnum-min-magnitude)
        (else (%magnitude (- n)))))

;; The largest fixnums have three digits.
(define (%fits-fixnum? sign magnitude)
  (or (not (%three-pairs? magnitude))
      (and (null? (cdr (cdr (cdr magnitude))))
           (<= (car (cdr (cdr magnitude))) %fixnum-top-digit)
           (let ((order (%compare-magnitudes magnitude %fixnum-min-magnitude)))
             (< (if (eq? order 0) sign order) 0)))))

(define (%make-integer sign magnitude)
  (if (%fits-fixnum? sign magnitude)
      (%magnitude->fixnum sign magnitude)
      (##rib magnitude sign %bignum-tag)))

;; a + direction * b, where the direction is 1 or -1.
(define (%big-add who a direction b)
  (let* ((sign-a (%sign who a))
         (sign-b (if (eq? (%sign who b) direction) 1 -1))
         (a (%magnitude a))
         (b (%magnitude b)))
    (cond ((eq? sign-a sign-b) (%make-integer sign-a (%add-magnitudes a b)))
          ((< (%compare-magnitudes a b) 0) (%make-integer sign-b (%add-multiple b -1 a)))
          (else (%make-integer sign-a (%add-multiple a -1 b))))))

(define (%sign-of-product a b)
  (if (eq? (%sign '* a) (%sign '* b)) 1 -1))

(define (%big-multiply a b)
  (%make-integer (%sign-of-product a b)
                 (if (%fixnum? b)
                     (%multiply-magnitudes (%magnitude b) (%magnitude a))
                     (%multiply-magnitudes (%magnitude a) (%magnitude b)))))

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

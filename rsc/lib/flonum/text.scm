;;; Flonums and decimal digits. A flonum is printed with the fewest digits that read back as the same flonum.

;; An exponent is used below 0.001, and from 10^7 up if it saves four zeros or more.
(define (%flonum->codes x radix)
  (define (spell text) (append (%cells (%text->string text)) '()))
  (cond ((%nan? x) (spell (%text "+nan.0")))
        ((not (%flfinite? x)) (spell (if (%flsign? x) (%text "-inf.0") (%text "+inf.0"))))
        ((%flsign? x) (cons (%code #\-) (%flonum->codes (%flabs x) radix)))
        ((and (%whole-flonum? x) (< x 10000))
         (append (%integer->codes (%flonum->fixnum x) radix) (spell (%text ".0"))))
        (else (let* ((found (%shortest-digits x radix)) (digits (car found)) (point (cdr found)))
                (if (and (eq? radix 10) (or (< point -2) (and (> point 7) (> point (+ (length digits) 3)))))
                    (append (if (and (null? (cdr digits)) (> point 0)) digits (%with-point digits 1))
                            (cons (%code #\e) (%integer->codes (- point 1) 10)))
                    (%with-point digits point))))))

;; Puts a point after that many digits, and adds zeros until there is a digit on each side of it.
(define (%with-point digits point)
  (if (< point 1)
      (%with-point (cons (%code #\0) digits) (+ point 1))
      (let loop ((digits digits) (point point))
        (cond ((null? digits) (loop (list (%code #\0)) point))
              ((eq? point 0) (cons (%code #\.) digits))
              (else (cons (car digits) (loop (cdr digits) (- point 1))))))))

;; Gives (digits . how many stand before the point), for a positive x.
;;
;; Every number from halfway to the flonum below to halfway to the one above reads as x. Those two ends and x
;; are written out in full. The digits that the ends share are needed, and then just one more. For 0.3:
;;
;;   low      2 9 9 9 9 9 9 9 9 9 9 9 9 9 9 9 6 1 ...
;;   x        2 9 9 9 9 9 9 9 9 9 9 9 9 9 9 9 8 8 ...
;;   high     3 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 1 6 ...
;;   result   3
;;
;; The three are made integers by moving the point. As 2^-n is 5^n / 10^n, an even radix needs no division.
(define (%shortest-digits x radix)
  (let* ((significand (%flonum-significand x))
         (exponent (- (%flonum-exponent x) 2))
         (places (if (< exponent 0) (- exponent) 0))
         (common (%gcd radix 2))
         (divisor (%power (quotient 2 common) places))
         (power (%leading-power (if (< exponent 0) (quotient radix common) 2) (abs exponent) radix))
         ;; A quarter of the last place of x.
         (quarter (car power))
         (half (+ quarter quarter))
         (middle (* (* significand 4) quarter))
         ;; Below a power of two, flonums are twice as close together.
         (reach-down (if (and (= significand %hidden-bit) (> (%biased-exponent x) 1)) quarter half))
         ;; The ends themselves read as the even flonum. `low` is just outside the range, and `high` just inside.
         (odd (remainder significand 2))
         (high (%integer->codes (quotient (- (+ middle half) odd) divisor) radix))
         (width (length high)))
    (define (padded n)
      (let ((codes (%integer->codes (quotient n divisor) radix)))
        (if (< (length codes) width) (cons (%code #\0) codes) codes)))
    (cons (%digits-between (padded (- (- middle reach-down) (- 1 odd))) (padded middle) high radix)
          (+ (- width places) (cdr power)))))

;; Gives (n . zeros), where base^power is n with that many zeros after it. In radix 10, n has only the first 60 or
;; so of up to 750 digits, which saves most of the time. Any binary64 is decided by 40 of them.
(define (%leading-power base power radix)
  (if (or (< power 64) (not (eq? radix 10)))
      (cons (%power base power) 0)
      (let* ((root (%leading-power base (quotient power 2) radix))
             (digits (%magnitude (* (%scale-up (car root) base (remainder power 2)) (car root))))
             (extra (%clamp (- (length digits) (quotient 64 %base-width)) 0 %fixnum-max)))
        (cons (%make-integer 1 (list-tail digits extra)) (+ (* (cdr root) 2) (* extra %base-width))))))

;; The last digit is that of `middle`, rounded, if that is within the range.
(define (%digits-between low middle high radix)
  (if (eq? (car low) (car high))
      (cons (car low) (%digits-between (cdr low) (cdr middle) (cdr high) radix))
      (let ((up? (and (pair? (cdr middle)) (>= (* (%digit-value (cadr middle)) 2) radix))))
        (list (%digit->code (%clamp (+ (%digit-value (car middle)) (if up? 1 0))
                                    (+ (%digit-value (car low)) 1)
                                    (%digit-value (car high))))))))

;; The flonum nearest to n * 10^power, for an n of at most 20 digits and a power far from 0. Such a number is never
;; so near a tie that 60 digits cannot tell. It is divided by a power of two of about its own size, and 2^-k is 5^k / 10^k.
(define (%far-decimal->flonum n power)
  (let* ((twos (quotient (* power 10) 3))
         (scale (%leading-power (if (< twos 0) 2 5) (abs twos) 10))
         (places (- (if (< twos 0) 0 twos) (+ power (cdr scale)))))
    (%nearest-flonum (* n (car scale)) (%power 10 places) twos)))

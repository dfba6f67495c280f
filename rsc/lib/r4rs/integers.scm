;;; What the other kinds of number need of integers. Nothing here checks its arguments.

;; The power is an integer that is not negative. The base may be any number.
(define (%power base power)
  (cond ((eq? power 0) 1)
        ((eq? power 1) base)
        ((eq? (remainder power 2) 0)
         (let ((root (%power base (quotient power 2))))
           (* root root)))
        (else (* (%power base (- power 1)) base))))

;; n * base^power if the power is positive, and otherwise n.
(define (%scale-up n base power)
  (if (> power 0) (* n (%power base power)) n))

;; Gives (quotient . remainder) for the price of one. Neither integer is negative.
(define (%divide a b)
  (let ((parts (%big-divide a b)))
    (cons (%make-integer 1 (car parts)) (%make-integer 1 (cdr parts)))))

;; The binary logarithm of n/d, to within 3. Both are positive. A decimal digit is about 93/28 bits.
(define (%rough-log2 n d)
  (define (top-bits magnitude)
    (let count ((bits 0) (limit 1) (top (car (%reverse-onto magnitude '()))))
      (if (< top limit) bits (count (+ bits 1) (+ limit limit) top))))
  (let ((n (%magnitude n)) (d (%magnitude d)))
    (+ (quotient (* (- (length n) (length d)) (* %base-width 93)) 28)
       (- (top-bits n) (top-bits d)))))

;; A power of the base that has a quarter as many digits as n.
(define-integrable (%fourth-root-scale n)
  (%power %base (quotient (length (%magnitude n)) 4)))

;; The square root, rounded down. Newton's method comes down to it from above. The root of the
;; upper half of the digits is so close a start that two steps are enough.
(define (%integer-root n)
  (let ((scale (%fourth-root-scale n)))
    (let loop ((root (if (eq? scale 1) n (* (+ (%integer-root (quotient n (* scale scale))) 1) scale))))
      (let ((other (if (eq? root 0) 0 (quotient n root))))
        (if (< other root) (loop (quotient (+ root other) 2)) root)))))

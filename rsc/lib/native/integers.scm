;;; Integers beyond the fixnums, on a host whose checked primitives do the arithmetic on them.
;;;
;;;   bignum   [magnitude, 1 or -1, 10]
;;;
;;; The magnitude is the host's own. In a literal it starts as a list of digits, as in r4rs/bignums.scm,
;;; and the primitives leave that to their slow paths. Those convert it here, and try again.

(use-feature native-bignums)

(define %base 10000)
(define %base-width 4)

(define (%native who n)
  (if (and (%bignum? (%number who n)) (not (%host-magnitude? (##field0 n))))
      (let ((value (%make-integer (##field1 n) (##field0 n))))
        (if (and (%bignum? value) (not (if-feature exposed-lists %lists-exposed? #f)))
            (##field0-set! n (##field0 value)))
        value)
      n))

;; It is an array, or in a script an integer that is too large for a fixnum. A program's own rib with a bignum's tag
;; may hold anything else.
(define (%host-magnitude? x)
  (if (%fixnum? x)
      (or (##< x %fixnum-min) (##< %fixnum-max x))
      (if-feature exposed-lists (%array? x) (not (or (pair? x) (null? x))))))

(define (%expose-bignum! n)
  (if (%host-magnitude? (##field0 n)) (##field0-set! n (%magnitude n))))

(define (%big-add who a direction b)
  (let* ((a (%native who a)) (b (%native who b)))
    (if (eq? direction 1) (+ a b) (- a b))))

(define (%big-multiply a b) (* (%native '* a) (%native '* b)))
(define (%big-quotient a b) (quotient (%native 'quotient a) (%native 'quotient b)))
(define (%big-remainder a b) (remainder (%native 'remainder a) (%native 'remainder b)))

(define (%big-compare who a b)
  (let* ((a (%native who a)) (b (%native who b)))
    (cond ((< a b) -1) ((= a b) 0) (else 1))))

(define-override (modulo a b) (%modulo a b))
(define-integrable (modulo a b) (%modulo a b))

;; A host may have this as a primitive too. A bignum's sign needs no comparison of bignums.
(define (%modulo a b)
  (define (negative? n) (< (if (%fixnum? n) n (##field1 n)) 0))
  (if (and (%exact-integer? a) (%exact-integer? b) (not (eq? b 0)))
      (let ((rest (remainder a b)))
        (if (or (eq? rest 0) (eq? (negative? rest) (negative? b))) rest (+ rest b)))
      (%modulo/slow a b)))

(define (%modulo/slow a b) (%r4rs/modulo a b))

;;; Fractions, by Knuth's methods. They take out common factors before they multiply, while the numbers are small.

(define-override (%ratio+ a b)
  (let* ((shared (%gcd (%denominator a) (%denominator b)))
         (a-only (quotient (%denominator a) shared))
         (sum (+ (* (%numerator a) (quotient (%denominator b) shared)) (* (%numerator b) a-only)))
         (common (%gcd sum shared)))
    (%lowest-ratio (quotient sum common) (* a-only (quotient (%denominator b) common)))))

(define-override (%ratio* a b)
  (let ((up (%gcd (%numerator a) (%denominator b))) (down (%gcd (%numerator b) (%denominator a))))
    (%lowest-ratio (* (quotient (%numerator a) up) (quotient (%numerator b) down))
                   (* (quotient (%denominator a) down) (quotient (%denominator b) up)))))

(define (%lowest-ratio n d)
  (if (eq? d 1) n (##rib n d %ratnum-tag)))

;;; Digits. Both conversions work by halves, so that most of the work is in a few large products or quotients.

;; The digits are lowest first. Each pair of them is one digit in the square of the base.
(define (%digits->integer digits base)
  (define (in-pairs paired digits)
    (cond ((null? digits) (%reverse-onto paired '()))
          ((null? (cdr digits)) (%reverse-onto paired digits))
          (else (in-pairs (cons (+ (car digits) (* (cadr digits) base)) paired) (cddr digits)))))
  (cond ((null? digits) 0)
        ((null? (cdr digits)) (car digits))
        (else (let ((digits (in-pairs '() digits)))
                (if (null? (cdr digits)) (car digits) (%digits->integer digits (* base base)))))))

;; The digits of a positive n, highest first.
(define (%integer->digits n base)
  (let grow ((powers '()) (power base) (width 1))
    (if (<= power n)
        (grow (cons power powers) (* power power) (* width 2))
        (let split ((digits '()) (n n) (powers powers) (width width) (leading? #t))
          (let ((half (quotient width 2)))
            (cond ((and (%fixnum? n) (not leading?)) (%push-digits digits n base width))
                  ((null? powers) (cons n digits))
                  ((and leading? (< n (car powers))) (split digits n (cdr powers) half #t))
                  (else (split (split digits (remainder n (car powers)) (cdr powers) half #f)
                               (quotient n (car powers))
                               (cdr powers)
                               half
                               leading?))))))))

(define (%push-digits digits n base count)
  (if (eq? count 0)
      digits
      (%push-digits (cons (remainder n base) digits) (quotient n base) base (- count 1))))

(define (%make-integer sign magnitude)
  (* sign (%digits->integer magnitude %base)))

(define (%magnitude n)
  (if (eq? n 0) '() (%reverse-onto (%integer->digits (abs n) %base) '())))

(define-override (%integer->codes n radix)
  (cond ((%bignum? n)
         (let ((codes (map (lambda (digit) (%digit->code digit)) (%integer->digits (abs n) radix))))
           (if (< n 0) (cons (%code #\-) codes) codes)))
        ((< n 0) (cons (%code #\-) (%digit-codes '() n radix)))
        (else (%digit-codes '() (- n) radix))))

(define-override (%parse-digits codes radix sign)
  (let loop ((digits '()) (codes codes))
    (if (null? codes)
        (and (pair? digits) (%digits->integer digits radix))
        (let ((digit (%digit-value (car codes))))
          (and (< digit radix) (loop (cons (* digit sign) digits) (cdr codes)))))))

;;; What the other kinds of number need

;; The number of bits in the size of n.
(define (%bit-length n)
  (if (%bignum? n)
      (%bignum-bits (%native #f n))
      (do ((bits 0 (+ bits 1)) (n n (quotient n 2)))
          ((eq? n 0) bits))))

(define-override (%divide a b)
  (let ((whole (quotient a b)))
    (cons whole (- a (* whole b)))))

(define-override (%rough-log2 n d)
  (- (%bit-length n) (%bit-length d)))

(define-override (%fourth-root-scale n)
  (%power 2 (quotient (%bit-length n) 4)))

(define-override (%short-integer? x)
  (or (%fixnum? x) (and (%bignum? x) (<= (%bit-length x) 53))))

(define-override (%short-bignum->flonum n)
  (let ((half (* %flonum-digit %flonum-digit)))
    (%fl+ (%fl* (%fixnum->flonum (quotient n half)) (%fixnum->flonum half))
          (%fixnum->flonum (remainder n half)))))

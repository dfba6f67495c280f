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
  (if (and (%bignum? (%number who n)) (%has-digits? n))
      (let ((value (%make-integer (##field1 n) (##field0 n))))
        (if (and (%bignum? value) (not (if-feature exposed-lists %lists-exposed? #f)))
            (##field0-set! n (##field0 value)))
        value)
      n))

(define-integrable (%has-digits? n)
  (or (pair? (##field0 n)) (null? (##field0 n))))

(define (%expose-bignum! n)
  (if (not (%has-digits? n)) (##field0-set! n (%magnitude n))))

(define (%big-add who a direction b)
  (let* ((a (%native who a)) (b (%native who b)))
    (if (eq? direction 1) (+ a b) (- a b))))

(define (%big-multiply a b) (* (%native '* a) (%native '* b)))
(define (%big-quotient a b) (quotient (%native 'quotient a) (%native 'quotient b)))
(define (%big-remainder a b) (remainder (%native 'remainder a) (%native 'remainder b)))

(define (%big-compare who a b)
  (let* ((a (%native who a)) (b (%native who b)))
    (cond ((< a b) -1) ((= a b) 0) (else 1))))

(define-override (modulo a b)
  (if (not (and (%exact-integer? a) (%exact-integer? b) (not (eq? b 0))))
      (%check-division 'modulo a b))
  (let ((rest (remainder a b)))
    (if (if (< b 0) (> rest 0) (< rest 0)) (+ rest b) rest)))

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
  (let grow ((powers '()) (power base))
    (if (<= power n)
        (grow (cons power powers) (* power power))
        (let split ((digits '()) (n n) (powers powers) (leading? #t))
          (cond ((null? powers) (cons n digits))
                ((and leading? (< n (car powers))) (split digits n (cdr powers) #t))
                (else (let ((high (quotient n (car powers))))
                        (split (split digits (- n (* high (car powers))) (cdr powers) #f)
                               high
                               (cdr powers)
                               leading?))))))))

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

;; As in r4rs/integers.scm, from the root of the upper half of the bits.
(define-override (%integer-root n)
  (let ((scale (%power 2 (quotient (%bit-length n) 4))))
    (let loop ((root (if (eq? scale 1) n (* (+ (%integer-root (quotient n (* scale scale))) 1) scale))))
      (let ((other (if (eq? root 0) 0 (quotient n root))))
        (if (< other root) (loop (quotient (+ root other) 2)) root)))))

(define-override (%short-integer? x)
  (or (%fixnum? x) (and (%bignum? x) (<= (%bit-length x) 53))))

(define-override (%short-bignum->flonum n)
  (let ((half (* %flonum-digit %flonum-digit)))
    (%fl+ (%fl* (%fixnum->flonum (quotient n half)) (%fixnum->flonum half))
          (%fixnum->flonum (remainder n half)))))

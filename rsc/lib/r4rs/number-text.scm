;;; R4RS 6.5.6: numbers to text.

(define (%radix who rest)
  (%in-range who (%optional who rest 10) 2 36))

(define (number->string n . radix)
  (%sequence (%number->codes (%number 'number->string n) (%radix 'number->string radix))
             %string-tag))

(define (%number->codes z radix)
  (%number-case (z)
    (flonum (%flonum->codes z radix))
    (ratnum (append (%integer->codes (%numerator z) radix)
                    (cons (%code #\/) (%integer->codes (%denominator z) radix))))
    (compnum (append (if (eq? (%real-part z) 0) '() (%number->codes (%real-part z) radix))
                     (%imaginary->codes (%imaginary-part z) radix)
                     (list (%code #\i))))
    (else (%integer->codes z radix))))

;; It always has a sign, and an exact 1 is left out.
(define (%imaginary->codes x radix)
  (let* ((codes (%number->codes x radix))
         (codes (if (%sign? (car codes)) codes (cons (%code #\+) codes))))
    (if (eq? (abs x) 1) (list (car codes)) codes)))

(define (%integer->codes n radix)
  (cond ((%bignum? n)
         (let ((codes (if (eq? radix 10) ; seldom
                          (%decimal-codes '() (##field0 n))
                          (%digit-codes '() (if (< n 0) n (- n)) radix))))
           (if (< (##field1 n) 0) (cons (%code #\-) codes) codes)))
        ((< n 0) (cons (%code #\-) (%digit-codes '() n radix)))
        (else (%digit-codes '() (- n) radix))))

(define-integrable (%digit->code digit)
  (if (< digit 10) (+ digit (%code #\0)) (+ digit (- (%code #\a) 10))))

;; Puts the digits of -n before `codes`. It is negative as the lowest fixnum has no positive twin.
(define (%digit-codes codes n radix)
  (if (> (+ n radix) 0)
      (cons (%digit->code (- n)) codes)
      (let ((rest (quotient n radix))) ; seldom
        (%digit-codes (cons (%digit->code (- (* rest radix) n)) codes) rest radix))))

;; The digits of a bignum are groups of decimal digits already. All but the highest keep their zeros.
(define (%decimal-codes codes magnitude)
  (if (null? (cdr magnitude))
      (%digit-codes codes (- (car magnitude)) 10)
      (let group ((codes codes) (n (car magnitude)) (left %base-width))
        (if (eq? left 1)
            (%decimal-codes (cons (+ n (%code #\0)) codes) (cdr magnitude))
            (let ((rest (quotient n 10)))
              (group (cons (+ (- n (* rest 10)) (%code #\0)) codes) rest (- left 1)))))))

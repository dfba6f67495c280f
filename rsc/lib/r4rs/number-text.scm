;;; R4RS 6.5.6: numbers to text and back.

(define (%radix who rest)
  (%in-range who (%optional who rest 10) 2 36))

(define (number->string n . radix)
  (%sequence (%number->codes (%number 'number->string n) (%radix 'number->string radix))
             %string-tag))

(define (%number->codes n radix)
  (let ((codes (if (and (%bignum? n) (eq? radix 10))
                   (%decimal-codes '() (##field0 n))
                   (%digit-codes '() (if (< n 0) n (- n)) radix))))
    (if (< (if (%bignum? n) (##field1 n) n) 0) (cons (%code #\-) codes) codes)))

(define-integrable (%digit->code digit)
  (if (< digit 10) (+ digit (%code #\0)) (+ digit (- (%code #\a) 10))))

;; Puts the digits of -n before `codes`. It is negative as the lowest fixnum has no positive twin.
(define (%digit-codes codes n radix)
  (if (> (+ n radix) 0)
      (cons (%digit->code (- n)) codes)
      (let ((rest (quotient n radix)))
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

(define (string->number string . radix)
  (let ((n (%parse-number (map %downcase (%string-codes 'string->number string))
                          (%radix 'string->number radix))))
    (and (number? n) n)))

;; Takes lower-case codes. Gives the integer, #t for another kind of number, or #f for no number.
(define (%parse-number codes radix)
  (and (pair? codes)
       (let ((first (car codes)) (rest (cdr codes)))
         (cond ((eq? first (%code #\-)) (%parse-digits rest radix -1))
               ((eq? first (%code #\+)) (%parse-digits rest radix 1))
               ((and (eq? first (%code #\#)) (pair? rest)) (%parse-prefixed rest radix))
               (else (%parse-digits codes radix 1))))))

(define (%parse-prefixed codes radix)
  (let ((letter (car codes)) (rest (cdr codes)))
    (cond ((eq? letter (%code #\b)) (%parse-number rest 2))
          ((eq? letter (%code #\o)) (%parse-number rest 8))
          ((eq? letter (%code #\d)) (%parse-number rest 10))
          ((eq? letter (%code #\x)) (%parse-number rest 16))
          ((eq? letter (%code #\e)) (%parse-number rest radix))
          (else (and (eq? letter (%code #\i)) (%parse-number rest radix) #t)))))

(define (%parse-digits codes radix sign)
  (let loop ((codes codes) (n #f))
    (if (null? codes)
        n
        (let* ((code (car codes))
               (digit (%digit-value code)))
          (cond ((< digit radix)
                 (loop (cdr codes) (+ (if n (* n radix) 0) (* digit sign))))
                ;; A point needs digits on one side, a fraction bar or an exponent on both.
                ((eq? code (%code #\.)) (and (or n (loop (cdr codes) #f)) #t))
                (else (and n
                           (or (eq? code (%code #\/)) (eq? code (%code #\e)))
                           (%parse-number (cdr codes) radix)
                           #t)))))))

;; At least 36 for a code that is no digit in any radix.
(define (%digit-value code)
  (cond ((>= code (%code #\a)) (- code (- (%code #\a) 10)))
        ((%digit? code) (- code (%code #\0)))
        (else 36)))

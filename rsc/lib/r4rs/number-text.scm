;;; R4RS 6.5.6: numbers to text and back.

(define (%radix who rest)
  (%in-range who (%optional who rest 10) 2 36))

(define (number->string n . radix)
  (%sequence (%number->codes (%number 'number->string n) (%radix 'number->string radix))
             %string-tag))

(define (%number->codes n radix)
  (cond ((%bignum? n)
         (let ((codes (if (eq? radix 10)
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

;;; Each parser takes lower-case codes. It gives the integer, #t for another kind of number, or #f for text
;;; that is no number. Some other numerals stand for integers, as 10/2 and #e1.5e1 do.

(define (%parse-number codes radix)
  (or (%parse-integer codes radix) (%parse-prefixed codes radix #f)))

;; number = (#b | #o | #d | #x | #e | #i)* (real | complex)
(define (%parse-prefixed codes radix exact?)
  (if (and (pair? codes) (eq? (car codes) (%code #\#)) (pair? (cdr codes)))
      (let ((letter (cadr codes)) (rest (cddr codes)))
        (cond ((assq letter %radix-letters) => (lambda (entry) (%parse-prefixed rest (cdr entry) exact?)))
              ((eq? letter (%code #\e)) (%parse-prefixed rest radix #t))
              (else (and (eq? letter (%code #\i)) (%parse-prefixed rest radix #f) #t))))
      (or (%parse-real codes radix exact?) (%complex-numeral? codes radix))))

;; The codes of b, o, d and x.
(define %radix-letters '((98 . 2) (111 . 8) (100 . 10) (120 . 16)))

;; complex = real @ real | [real] (sign | real with a sign) i
(define (%complex-numeral? codes radix)
  (define (real? codes) (and (%parse-real codes radix #f) #t))
  ;; Looks from the end for the imaginary part's sign. It is the last, unless that one is in an exponent.
  (define (imaginary? before part)
    (and (pair? before)
         (let ((part (cons (car before) part)) (before (cdr before)))
           (if (and (%sign? (car part))
                    (not (and (eq? radix 10) (pair? before) (eq? (car before) (%code #\e)))))
               (and (if (null? (cdr part)) (or (pair? before) %unit-is-number?) (real? part))
                    (or (null? before) (real? (reverse before))))
               (imaginary? before part)))))
  (or (%split-at (%code #\@) codes (lambda (magnitude angle) (and (real? magnitude) (real? angle))))
      (let ((backwards (reverse codes)))
        (and (pair? backwards) (eq? (car backwards) (%code #\i)) (imaginary? (cdr backwards) '())))))

;; Programs of this report use +i and -i as names.
(define %unit-is-number? #f)

;; real = integer | integer / digits | decimal | sign inf.0 | sign nan.0
(define (%parse-real codes radix exact?)
  (or (%parse-integer codes radix)
      (%split-at (%code #\/) codes
                 (lambda (above below) (%ratio (%parse-integer above radix) (%parse-digits below radix 1))))
      (and (eq? radix 10) (%parse-decimal codes exact?))
      (and (pair? codes)
           (%sign? (car codes))
           (or (%spelled? (cdr codes) 'inf.0) (%spelled? (cdr codes) 'nan.0)))))

(define (%ratio above below)
  (and above below
       (or (eq? below 0) (not (eq? (remainder above below) 0)) (quotient above below))))

;; A larger power is refused, so that a short numeral cannot take minutes to read.
(define %largest-exponent 9999)

;; decimal = [sign] digits with at most one point among them [e integer]
(define (%parse-decimal codes exact?)
  (define (with-exponent mantissa exponent)
    (or (%split-at (%code #\.) mantissa
                   (lambda (whole fraction)
                     (and (%parse-digits (cons (%code #\0) fraction) 10 1)
                          (scaled (append whole fraction) (- exponent (length fraction))))))
        (scaled mantissa exponent)))
  (define (scaled digits power)
    (let ((n (%parse-integer digits 10)))
      (cond ((not n) #f)
            ((or (not exact?) (> (abs power) %largest-exponent)) #t)
            ((< power 0) (%ratio n (expt 10 (- power))))
            (else (* n (expt 10 power))))))
  (or (%split-at (%code #\e) codes
                 (lambda (mantissa exponent)
                   (let ((exponent (%parse-integer exponent 10)))
                     (and exponent (with-exponent mantissa exponent)))))
      (with-exponent codes 0)))

;; Gives `found` the codes before and after the first `separator`. Gives #f if there is none.
(define (%split-at separator codes found)
  (let loop ((rest codes) (before '()))
    (and (pair? rest)
         (if (eq? (car rest) separator)
             (found (%reverse-onto before '()) (cdr rest))
             (loop (cdr rest) (cons (car rest) before))))))

(define (%sign? code)
  (or (eq? code (%code #\+)) (eq? code (%code #\-))))

;; integer = [sign] digits
(define (%parse-integer codes radix)
  (and (pair? codes)
       (cond ((eq? (car codes) (%code #\-)) (%parse-digits (cdr codes) radix -1))
             ((eq? (car codes) (%code #\+)) (%parse-digits (cdr codes) radix 1))
             (else (%parse-digits codes radix 1)))))

(define (%parse-digits codes radix sign)
  (let loop ((codes codes) (n #f))
    (if (null? codes)
        n
        (let ((digit (%digit-value (car codes))))
          (and (< digit radix) (loop (cdr codes) (+ (if n (* n radix) 0) (* digit sign))))))))

(define (%spelled? codes symbol)
  (equal? codes (%cells (%symbol-name symbol))))

;; At least 36 for a code that is no digit in any radix.
(define (%digit-value code)
  (cond ((>= code (%code #\a)) (- code (- (%code #\a) 10)))
        ((%digit? code) (- code (%code #\0)))
        (else 36)))

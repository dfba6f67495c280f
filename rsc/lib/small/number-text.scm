;;; R4RS 6.5.6, for fixnums: numbers to text and back.

(define %letter-digits (- (%code #\a) 10))

(define (number->string n . radix)
  (%sequence (%number->codes n (%optional 'number->string radix 10)) %string-tag))

(define (%number->codes n radix)
  (let ((digits (let loop ((n n) (codes '()))
                  (let* ((digit (abs (remainder n radix)))
                         (codes (cons (+ digit (if (< digit 10) (%code #\0) %letter-digits)) codes))
                         (rest (quotient n radix)))
                    (if (eq? rest 0) codes (loop rest codes))))))
    (if (< n 0) (cons (%code #\-) digits) digits)))

(define (string->number string . radix)
  (%parse-number (map %downcase (%cells string)) (%optional 'string->number radix 10)))

;; Takes lower-case codes. Gives #f unless they spell a fixnum.
(define (%parse-number codes radix)
  (and (pair? codes)
       (let ((first (car codes)) (rest (cdr codes)))
         (cond ((eq? first (%code #\-)) (let ((n (%parse-digits rest radix 0))) (and n (- n))))
               ((eq? first (%code #\+)) (%parse-digits rest radix 0))
               ((eq? first (%code #\#)) (and (pair? rest) (%parse-prefixed (car rest) (cdr rest))))
               (else (%parse-digits codes radix 0))))))

(define (%parse-prefixed letter codes)
  (cond ((eq? letter (%code #\b)) (%parse-number codes 2))
        ((eq? letter (%code #\o)) (%parse-number codes 8))
        ((eq? letter (%code #\d)) (%parse-number codes 10))
        ((eq? letter (%code #\x)) (%parse-number codes 16))
        (else #f)))

(define (%parse-digits codes radix n)
  (and (pair? codes)
       (let* ((code (car codes))
              (digit (cond ((%digit? code) (- code (%code #\0)))
                           ((%lower-case? code) (- code %letter-digits))
                           (else radix))))
         (and (< digit radix)
              (<= n (quotient (- %fixnum-max digit) radix))
              (let ((n (+ (* n radix) digit)))
                (if (pair? (cdr codes)) (%parse-digits (cdr codes) radix n) n))))))

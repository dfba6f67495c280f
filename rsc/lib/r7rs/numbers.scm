;;; R7RS 6.2: the numerical operations that R4RS lacks.

(define exact-integer? number?)

(define (exact n) (%number 'exact n))
(define (inexact n) (%only-integers 'inexact n))

(define (finite? n) (%number 'finite? n) #t)
(define (infinite? n) (%number 'infinite? n) #f)
(define (nan? n) (%number 'nan? n) #f)

(define (square n) (* (%number 'square n) n))

(define (%checked-division who divide a b)
  (%check-division who a b)
  (divide a b))

(define (%floor-quotient a b)
  (quotient (- a (modulo a b)) b))

(define (truncate-quotient a b) (%checked-division 'truncate-quotient %quotient a b))
(define (truncate-remainder a b) (%checked-division 'truncate-remainder %remainder a b))
(define (truncate/ a b) (values (%checked-division 'truncate/ %quotient a b) (remainder a b)))

(define (floor-quotient a b) (%checked-division 'floor-quotient %floor-quotient a b))
(define (floor-remainder a b) (%checked-division 'floor-remainder modulo a b))
(define (floor/ a b) (values (%checked-division 'floor/ %floor-quotient a b) (modulo a b)))

;; Newton's method comes down to the root from above.
(define (exact-integer-sqrt n)
  (%check (>= (%number 'exact-integer-sqrt n) 0) 'exact-integer-sqrt "out of range" n)
  (let loop ((root n))
    (let ((rest (- n (* root root))))
      (if (< rest 0)
          (loop (quotient (+ root (quotient n root)) 2))
          (values root rest)))))

;;; Numerals of other kinds can still stand for integers, as 10/2 and #e1.5e1 do.

;; Gives `found` the codes before and after the first `separator`. Gives #f if there is none.
(define (%split-at separator codes found)
  (let loop ((rest codes) (before '()))
    (and (pair? rest)
         (if (eq? (car rest) separator)
             (found (%reverse-onto before '()) (cdr rest))
             (loop (cdr rest) (cons (car rest) before))))))

(define (%starts-with? codes text)
  (let loop ((codes codes) (prefix (%cells (%text->string text))))
    (or (null? prefix)
        (and (pair? codes) (eq? (car codes) (car prefix)) (loop (cdr codes) (cdr prefix))))))

(define-override (%parse-number codes radix)
  (let ((n (%r4rs/%parse-number codes radix)))
    (cond ((eq? n #t)
           ;; After a prefix, R4RS's parser has already come back here with the rest.
           (or (if (eq? (car codes) (%code #\#))
                   (and (eq? (cadr codes) (%code #\e)) (%parse-exact-decimal (cddr codes) 0))
                   (%split-at (%code #\/) codes
                              (lambda (above below)
                                (%whole-ratio (%parse-number above radix) (%parse-digits below radix 1)))))
               #t))
          (else (or n (%special-numeral? codes))))))

(define (%whole-ratio above below)
  (and (number? above) (number? below) (> below 0)
       (eq? (remainder above below) 0)
       (quotient above below)))

;; Larger exponents are refused, so that a short numeral cannot take minutes to read.
(define %largest-exponent 9999)

(define (%parse-exact-decimal codes exponent)
  (cond ((memq (%code #\e) codes)
         (%split-at (%code #\e) codes
                    (lambda (mantissa exponent)
                      (let ((exponent (%r4rs/%parse-number exponent 10)))
                        (and (%fixnum? exponent)
                             (<= (abs exponent) %largest-exponent)
                             (%parse-exact-decimal mantissa exponent))))))
        ((memq (%code #\.) codes)
         (%split-at (%code #\.) codes
                    (lambda (whole fraction) (%scale (append whole fraction) (- exponent (length fraction))))))
        (else (%scale codes exponent))))

(define (%scale digits exponent)
  (let ((n (%r4rs/%parse-number digits 10)))
    (and (number? n)
         (%whole-ratio (* n (expt 10 (max exponent 0))) (expt 10 (max (- exponent) 0))))))

;; +i, 1+2i, 1@2, -inf.0, +nan.0 and the like are numbers, though not integers.
(define (%special-numeral? codes)
  (and (pair? codes)
       (let* ((signed? (or (eq? (car codes) (%code #\+)) (eq? (car codes) (%code #\-))))
              (rest (if signed? (cdr codes) codes)))
         (if (and (pair? rest) (%digit? (car rest)))
             (%complex-numeral? rest #f)
             (and signed?
                  (or (%spelled? rest 'i)
                      (%starts-with? rest (%text "inf.0"))
                      (%starts-with? rest (%text "nan.0"))))))))

;; Any other letter makes it a symbol, as 2pi is, and as the compiler's reader has it.
(define (%complex-numeral? codes polar?)
  (let ((code (car codes)))
    (if (null? (cdr codes))
        (or (eq? code (%code #\i)) (and polar? (%digit? code)))
        (and (or (%digit? code) (memq code (%cells "./e+-@")))
             (%complex-numeral? (cdr codes) (or polar? (eq? code (%code #\@))))))))

;;; R4RS 6.5.6 and 7.1.1: text to numbers. The compiler's reader follows the same grammar.
;;;
;;; Each parser takes lower-case codes. It gives the number, or #f for text that is no numeral. It gives #t for
;;; a numeral that has no value, as 1/0, or whose kind of number is turned off.

(define (string->number string . radix)
  (let ((n (%parse-number (map %downcase (%string-codes 'string->number string))
                          (%radix 'string->number radix))))
    (and (number? n) n)))

(define (%parse-number codes radix)
  (use-feature flonum ratnum compnum)
  (or (%parse-integer codes radix) (%parse-prefixed codes radix %radix-letters #f)))

;; The codes of b, o, d and x.
(define %radix-letters '((98 . 2) (111 . 8) (100 . 10) (120 . 16)))

;; number = [#b | #o | #d | #x] [#e | #i] complex, with the prefixes in either order
;; The exactness is the code of e or i, or #f.
(define (%parse-prefixed codes radix letters exactness)
  (if (and (pair? codes) (eq? (car codes) (%code #\#)) (pair? (cdr codes)))
      (let* ((letter (cadr codes)) (entry (assq letter letters)))
        (if entry
            (%parse-prefixed (cddr codes) (cdr entry) '() exactness)
            (and (not exactness)
                 (or (eq? letter (%code #\e)) (eq? letter (%code #\i)))
                 (%parse-prefixed (cddr codes) radix letters letter))))
      (or (%parse-real codes radix exactness) (%parse-complex codes radix exactness))))

;; complex = real @ real | [real] (sign | real with a sign) i
(define (%parse-complex codes radix exactness)
  (define (join make first second)
    (let ((first (%parse-real first radix exactness)) (second (%parse-real second radix exactness)))
      (and first second (or (eq? first #t) (eq? second #t) (if-feature compnum (make first second) #t)))))
  (define (polar magnitude angle)
    (if-feature flonum
                (let ((z (%polar magnitude angle)))
                  (if (eq? exactness (%code #\e)) (or (not (%finite? z)) (%exact 'read z)) z))
                #t))
  ;; Looks from the end for the imaginary part's sign. It is the last, unless that one is in an exponent.
  (define (rectangular before part)
    (and (pair? before)
         (let ((part (cons (car before) part)) (before (cdr before)))
           (if (and (%sign? (car part)) (not (and (pair? before) (%exponent-marker? (car before) radix))))
               (join %rectangular
                     (if (null? before) (list (%code #\0)) (reverse before))
                     (if (null? (cdr part)) (list (car part) (%code #\1)) part))
               (rectangular before part)))))
  (or (%split-at (%code #\@) codes (lambda (magnitude angle) (join polar magnitude angle)))
      (let ((backwards (reverse codes)))
        (and (pair? backwards) (eq? (car backwards) (%code #\i)) (rectangular (cdr backwards) '())))))

;; real = [sign] (digits | digits / digits | decimal) | sign inf.0 | sign nan.0
(define (%parse-real codes radix exactness)
  (let* ((signed? (and (pair? codes) (%sign? (car codes))))
         (rest (if signed? (cdr codes) codes))
         (exact? (eq? exactness (%code #\e)))
         (exact-ratio? (if exactness exact? (not (memq (%code #\#) rest))))
         (size (cond ((%numeral-ratio (%parse-padded rest radix) 1 exact-ratio?))
                     ((and signed? (%token=? rest (%text "inf.0"))) (or exact? (if-feature flonum +inf.0 #t)))
                     ((and signed? (%token=? rest (%text "nan.0"))) (or exact? (if-feature flonum +nan.0 #t)))
                     ((%split-at (%code #\/) rest
                                 (lambda (above below)
                                   (%numeral-ratio (%parse-padded above radix)
                                                   (%parse-padded below radix)
                                                   exact-ratio?))))
                     (else (%parse-decimal rest radix exact?)))))
    (if (and (number? size) (eq? (car codes) (%code #\-))) (- size) size)))

(define (%numeral-ratio above below exact?)
  (and above below
       (cond ((eq? below 0) #t)
             ((not exact?) (if-feature flonum (%ratio->flonum above below) #t))
             (else (if-feature ratnum
                               (%ratio above below)
                               (or (not (eq? (remainder above below) 0)) (quotient above below)))))))

;; An exact numeral with a larger power is refused, so that a short one cannot take minutes to read.
(define %largest-exponent 9999)

;; The codes of d, e, f, l and s.
(define (%exponent-marker? code radix)
  (and (eq? radix 10) (memq code '(100 101 102 108 115))))

;; decimal = digits with at most one point among them, and in radix 10 [marker integer]
(define (%parse-decimal codes radix exact?)
  (define (with-exponent mantissa exponent)
    (and exponent
         (or (%split-at (%code #\.) mantissa
                        (lambda (whole fraction) (scaled (append whole fraction) (- exponent (length fraction)))))
             (scaled mantissa exponent))))
  (define (scaled digits power)
    (let ((n (%parse-padded digits radix))
          ;; Past these limits, every flonum is zero or infinite.
          (power (if exact? power (%clamp power (- -330 (length digits)) 310))))
      (cond ((not n) #f)
            ((and exact? (> (abs power) %largest-exponent)) #t)
            ((and (not exact?) (> (abs power) 100) (<= (length digits) 20))
             (if-feature flonum (%far-decimal->flonum n power) #t))
            (else (%numeral-ratio (%scale-up n radix power) (%scale-up 1 radix (- power)) exact?)))))
  (let search ((rest codes))
    (cond ((null? rest) (with-exponent codes 0))
          ((%exponent-marker? (car rest) radix)
           (%split-at (car rest) codes
                      (lambda (mantissa exponent) (with-exponent mantissa (%parse-integer exponent 10)))))
          (else (search (cdr rest))))))

;; digits = digit+ #*, where each # stands for a 0
(define (%parse-padded codes radix)
  (let loop ((codes codes) (n #f) (limit radix))
    (cond ((null? codes) n)
          ((eq? (car codes) (%code #\#)) (and n (loop (cdr codes) (* n radix) 0)))
          (else (let ((digit (%digit-value (car codes))))
                  (and (< digit limit) (loop (cdr codes) (+ (if n (* n radix) 0) digit) limit)))))))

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

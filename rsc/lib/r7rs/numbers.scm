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

;;; Numerals

(define-override %unit-is-number? #t)

(define (%starts-with? codes text)
  (let loop ((codes codes) (prefix (%cells (%text->string text))))
    (or (null? prefix)
        (and (pair? codes) (eq? (car codes) (car prefix)) (loop (cdr codes) (cdr prefix))))))

;; Whether the text starts as a number that has no digit after its sign does: +i, -inf.0, +nan.0.
(define (%special-numeral? codes)
  (and (%sign? (car codes))
       (or (%spelled? (cdr codes) 'i)
           (%starts-with? (cdr codes) (%text "inf.0"))
           (%starts-with? (cdr codes) (%text "nan.0")))))

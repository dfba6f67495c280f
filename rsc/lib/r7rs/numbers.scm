;;; R7RS 6.2: the numerical operations that R4RS lacks.

(define (exact-integer? x) (%exact-integer? x))

(define (exact z) (%exact 'exact z))
(define (inexact z) (%inexact-number 'inexact z))

(define (finite? z) (%finite? (%number 'finite? z)))

(define (infinite? z)
  (%either-part? (lambda (x) (not (or (%finite? x) (%nan? x)))) (%number 'infinite? z)))

(define (nan? z) (%either-part? %nan? (%number 'nan? z)))

(define (%either-part? true? z)
  (or (true? (%real-part z)) (true? (%imaginary-part z))))

(define (square n) (* (%number 'square n) n))

(define (%checked-division who divide a b)
  (%check-division who a b)
  (divide a b))

(define (%floor-quotient a b)
  (%number-case (a b)
    (flonum (%on-integers %floor-quotient a b))
    (else (quotient (- a (modulo a b)) b))))

(define (truncate-quotient a b) (%checked-division 'truncate-quotient %quotient a b))
(define (truncate-remainder a b) (%checked-division 'truncate-remainder %remainder a b))
(define (truncate/ a b) (values (%checked-division 'truncate/ %quotient a b) (remainder a b)))

(define (floor-quotient a b) (%checked-division 'floor-quotient %floor-quotient a b))
(define (floor-remainder a b) (%checked-division 'floor-remainder modulo a b))
(define (floor/ a b) (values (%checked-division 'floor/ %floor-quotient a b) (modulo a b)))

(define (exact-integer-sqrt n)
  (%check (>= (%exact-integer 'exact-integer-sqrt n) 0) 'exact-integer-sqrt "out of range" n)
  (let ((root (%integer-root n)))
    (values root (- n (* root root)))))

;;; Numerals

(define-override (%name-of-unit? codes) #f)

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

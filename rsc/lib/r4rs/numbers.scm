;;; R4RS 6.5.5: arithmetic on integers.
;;;
;;; A call with two arguments compiles to the checked primitive itself.

(define (+ . numbers) (%fold %+ 0 numbers))
(define-integrable (+ a b) (%+ a b))
(define-integrable (+ a b c) (%+ (%+ a b) c))

(define (* . numbers) (%fold %* 1 numbers))
(define-integrable (* a b) (%* a b))
(define-integrable (* a b c) (%* (%* a b) c))

(define (- first . rest)
  (if (null? rest) (%- 0 first) (%fold %- first rest)))
(define-integrable (- a) (%- 0 a))
(define-integrable (- a b) (%- a b))

(define (/ first . rest)
  (if (null? rest) (%divide-exactly 1 first) (%fold %divide-exactly first rest)))

(define (%divide-exactly a b)
  (%check-division '/ a b)
  (if (eq? (remainder a b) 0)
      (quotient a b)
      (%only-integers '/ a b)))

;; Compares every neighbouring pair, so that each argument is checked.
(define (%ordered? before? a b rest)
  (let ((ordered? (before? a b)))
    (if (null? rest)
        ordered?
        (and (%ordered? before? b (car rest) (cdr rest)) ordered?))))

(define (= a b . rest) (%ordered? %= a b rest))
(define (< a b . rest) (%ordered? %< a b rest))
(define (> a b . rest) (%ordered? %> a b rest))
(define (<= a b . rest) (%ordered? %<= a b rest))
(define (>= a b . rest) (%ordered? %>= a b rest))
(define-integrable (= a b) (%= a b))
(define-integrable (< a b) (%< a b))
(define-integrable (> a b) (%> a b))
(define-integrable (<= a b) (%<= a b))
(define-integrable (>= a b) (%>= a b))

(define (zero? n) (eq? (if (%fixnum? n) n (%number 'zero? n)) 0))
(define (positive? n) (> (%number 'positive? n) 0))
(define (negative? n) (< (%number 'negative? n) 0))
(define (even? n) (eq? (remainder (%number 'even? n) 2) 0))
(define (odd? n) (not (even? (%number 'odd? n))))

(define (abs n)
  (if (< (if (%fixnum? n) n (%number 'abs n)) 0) (- n) n))

;; Folds the arguments of a procedure whose steps would report errors under other names.
(define (%fold-numbers who combine result numbers)
  (%fold (lambda (result n) (combine result (%number who n))) (%number who result) numbers))

(define-integrable (%max a b) (if (< a b) b a))
(define-integrable (%min a b) (if (< b a) b a))

(define (max first . rest) (%fold-numbers 'max %max first rest))
(define (min first . rest) (%fold-numbers 'min %min first rest))
(define-integrable (max a b) (%max (%number 'max a) (%number 'max b)))
(define-integrable (min a b) (%min (%number 'min a) (%number 'min b)))

(define-integrable (quotient a b) (%quotient a b))
(define-integrable (remainder a b) (%remainder a b))

(define (modulo a b)
  (if (not (and (%fixnum? a) (%fixnum? b) (> b 0)))
      (%check-division 'modulo a b))
  (let ((rest (remainder a b)))
    (if (if (< b 0) (> rest 0) (< rest 0))
        (+ rest b)
        rest)))

(define (%gcd a b)
  (if (eq? b 0) (abs a) (%gcd b (remainder a b))))

(define (%lcm a b)
  (if (eq? b 0) 0 (abs (* (quotient a (%gcd a b)) b))))

(define (gcd . numbers) (%fold-numbers 'gcd %gcd 0 numbers))
(define (lcm . numbers) (%fold-numbers 'lcm %lcm 1 numbers))

(define (expt base power)
  (%number 'expt base)
  (cond ((eq? power 0) 1)
        ((< (%number 'expt power) 0)
         (%check-division 'expt 1 base)
         (if (eq? (abs base) 1) (expt base (- power)) (%only-integers 'expt base power)))
        ((even? power)
         (let ((root (expt base (quotient power 2))))
           (* root root)))
        (else (* base (expt base (- power 1))))))

;; Newton's method comes down to the root from above.
(define (sqrt n)
  (let loop ((root (%number 'sqrt n)))
    (let ((excess (if (> root 0) (- root (quotient n root)) 0)))
      (cond ((> excess 0) (loop (- root (quotient (+ excess 1) 2))))
            ((and (>= n 0) (= (* root root) n)) root)
            (else (%only-integers 'sqrt n))))))

;;; R4RS 6.6: characters. A character is a byte; only the ASCII letters have case.

(define (char->integer char) (%char-code 'char->integer char))
(define (integer->char code) (%make-char (%in-range 'integer->char code 0 255)))

;;; On codes

(define (%digit? code) (and (<= code (%code #\9)) (>= code (%code #\0))))
(define (%upper-case? code) (and (>= code (%code #\A)) (<= code (%code #\Z))))
(define (%lower-case? code) (and (>= code (%code #\a)) (<= code (%code #\z))))

(define %case-distance 32)
(define (%downcase code) (if (%upper-case? code) (+ code %case-distance) code))
(define (%upcase code) (if (%lower-case? code) (- code %case-distance) code))

;;; On characters

(define (char-alphabetic? char) (%lower-case? (%downcase (%char-code 'char-alphabetic? char))))
(define (char-numeric? char) (%digit? (%char-code 'char-numeric? char)))
(define (char-upper-case? char) (%upper-case? (%char-code 'char-upper-case? char)))
(define (char-lower-case? char) (%lower-case? (%char-code 'char-lower-case? char)))

;; Space, and the codes from tab to carriage return.
(define (char-whitespace? char)
  (let ((code (%char-code 'char-whitespace? char)))
    (or (eq? code (%code #\space)) (and (<= code 13) (>= code 9)))))

(define (char-upcase char) (%make-char (%upcase (%char-code 'char-upcase char))))
(define (char-downcase char) (%make-char (%downcase (%char-code 'char-downcase char))))

(define (%char-order who a b)
  (- (%char-code who a) (%char-code who b)))

(define (%char-ci-order who a b)
  (- (%downcase (%char-code who a)) (%downcase (%char-code who b))))

(define (char=? a b) (= (%char-order 'char=? a b) 0))
(define (char<? a b) (< (%char-order 'char<? a b) 0))
(define (char>? a b) (> (%char-order 'char>? a b) 0))
(define (char<=? a b) (<= (%char-order 'char<=? a b) 0))
(define (char>=? a b) (>= (%char-order 'char>=? a b) 0))

(define (char-ci=? a b) (= (%char-ci-order 'char-ci=? a b) 0))
(define (char-ci<? a b) (< (%char-ci-order 'char-ci<? a b) 0))
(define (char-ci>? a b) (> (%char-ci-order 'char-ci>? a b) 0))
(define (char-ci<=? a b) (<= (%char-ci-order 'char-ci<=? a b) 0))
(define (char-ci>=? a b) (>= (%char-ci-order 'char-ci>=? a b) 0))

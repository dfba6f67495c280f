;;; A first program: text and a pattern, with nothing but poke.
;;;
;;; The screen is the 1,000 words from address 1024, 40 to a row. A word holds two characters: the
;;; left one, plus 256 times the right one.

(define (poke-pair column row left right)
  (poke (+ 1024 (* row 40) column) (+ left (* right 256))))

(define (poke-text column row chars)
  (if (pair? chars)
      (begin
        (poke-pair column row (char->integer (car chars)) (char->integer (cadr chars)))
        (poke-text (+ column 1) row (cddr chars)))))

;; Characters 176, 177 and 178 are three shades. They make rings around the middle.
(do ((row 0 (+ row 1)))
    ((= row 25))
  (do ((column 0 (+ column 1)))
      ((= column 40))
    (let* ((ring (quotient (+ (abs (- row 12)) (abs (- column 20))) 3))
           (shade (if (< ring 3) 0 (+ 176 (remainder ring 3)))))
      (poke-pair column row shade shade))))

(poke-text 17 12 (string->list " Hello, Hack! "))

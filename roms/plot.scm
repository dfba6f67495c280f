;;; The graph of a function: a swing that dies away.
;;;
;;; The CPU can only add whole numbers, so every flonum here is worked out by the VM and its library.

(define (f x) (* (exp (/ x -5)) (cos (* 2 x))))
(define title "y = exp(-x/5) cos 2x")

;; Where the origin is among the screen's 80 by 50 points, and how many points make a unit.
(define origin-x 4)
(define origin-y 24)
(define x-scale 6)
(define y-scale 22)
(define last-x 12)

(define (screen-x x) (+ origin-x (inexact->exact (round (* x x-scale)))))
(define (screen-y y) (- origin-y (inexact->exact (round (* y y-scale)))))

;; A row of characters is two points high.
(define (row-of y) (quotient (screen-y y) 2))

;; The box-drawing characters of code page 437.
(define across (integer->char 196))
(define down (integer->char 179))
(define tick-left (integer->char 180))
(define tick-down (integer->char 194))
(define crossing (integer->char 197))

(define (put-number-before column row n)
  (let ((text (number->string n)))
    (put-string (- column (string-length text)) row text)))

(define (draw-axes)
  (let ((row (row-of 0)))
    (fill-box origin-x 0 1 25 down)
    (fill-box origin-x row 80 1 across)
    (do ((y -1 (+ y 1))) ((> y 1))
      (put-char origin-x (row-of y) (if (= y 0) crossing tick-left))
      (put-number-before origin-x (row-of y) y))
    (do ((x 1 (+ x 1))) ((> x last-x))
      (put-char (screen-x x) row tick-down)
      (put-number-before (+ (screen-x x) 1) 24 x))))

;; Joins the point in each column to the one before it.
(define (draw-graph)
  (let next ((step 1) (last-y (screen-y (f 0.))))
    (if (<= step (* last-x x-scale))
        (let ((y (screen-y (f (/ (exact->inexact step) x-scale)))))
          (draw-line (+ origin-x step -1) last-y (+ origin-x step) y)
          (next (+ step 1) y)))))

(put-string 50 2 title)
(draw-axes)
(draw-graph)

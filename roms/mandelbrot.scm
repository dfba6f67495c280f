;;; The Mandelbrot set, in fixed point.
;;;
;;; A number is kept as 64 times its value. While the point is inside the square from -2 to 2, every
;;; product fits the machine's 15-bit integers.

(define one 64)
(define two 128)
(define four 256)
(define most-steps 24)

;; How many steps z <- z*z + c takes to leave the circle of radius 2.
(define (steps-to-escape cx cy)
  (let loop ((x cx) (y cy) (steps 0))
    (if (or (= steps most-steps) (>= (abs x) two) (>= (abs y) two))
        steps
        (let ((xx (quotient (* x x) one))
              (yy (quotient (* y y) one)))
          (if (> (+ xx yy) four)
              steps
              (loop (+ (- xx yy) cx)
                    (+ (quotient (* x y) (quotient one 2)) cy)
                    (+ steps 1)))))))

(define (shade steps)
  (integer->char (cond ((= steps most-steps) 219)
                       ((> steps 8) 178)
                       ((> steps 4) 177)
                       ((> steps 2) 176)
                       ((> steps 1) 250)
                       (else 32))))

(do ((row 0 (+ row 1)))
    ((= row 25))
  (do ((column 0 (+ column 1)))
      ((= column 80))
    (put-char column row (shade (steps-to-escape (* (- column 52) 3) (* (- row 12) 6))))))

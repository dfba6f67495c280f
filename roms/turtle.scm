;; A turtle draws a snowflake and a tree, on the pixels of the classic board.
;; It uses only what that board's REPL has, so it can be typed there too.

;;; The turtle. Its place is in 32nds of a pixel, and it turns in steps of 15 degrees.

(define x 0)
(define y 0)
(define heading 0)

(define sines '#(0 8 16 23 28 31 32 31 28 23 16 8))

(define (sine steps)
  (let ((steps (modulo steps 24)))
    (if (< steps 12) (vector-ref sines steps) (- (vector-ref sines (- steps 12))))))

(define (place! column row direction)
  (set! x (* column 32))
  (set! y (* row 32))
  (set! heading direction))

(define (left steps) (set! heading (+ heading steps)))
(define (right steps) (left (- steps)))

(define (move distance)
  (set! x (+ x (* distance (sine (+ heading 6)))))
  (set! y (- y (* distance (sine heading)))))

(define (forward distance)
  (let ((column (quotient x 32)) (row (quotient y 32)))
    (move distance)
    (draw-line column row (quotient x 32) (quotient y 32))))

;;; Koch's curve: a line whose middle third is pushed out into a peak, and so on for each of its four parts.

(define (koch size)
  (if (< size 6)
      (forward size)
      (for-each (lambda (turn) (koch (quotient size 3)) (left turn)) '(4 -8 4 0))))

(define (snowflake size)
  (for-each (lambda (turn) (koch size) (right turn)) '(8 8 8)))

;;; A tree is a trunk with two smaller trees on top. The turtle ends where it began.

(define (tree size)
  (if (> size 2)
      (begin
        (forward size)
        (left 2)
        (tree (quotient (* size 2) 3))
        (right 3)
        (tree (quotient (* size 3) 4))
        (left 1)
        (move (- size)))))

(place! 30 80 0)
(snowflake 162)
(place! 340 245 6)
(tree 60)

;;; The screen library on the classic board, where a point is one of 512 by 256 pixels.

(define-override (clear-screen)
  (%blank-last-words! %pixel-words)
  (%move-cursor! 0))

;; The change is #t, #f, or 0 for none.
(define (%change-point who x y change)
  (%pixel (%exact-integer who x) (%exact-integer who y) change))

(define-override (plot x y) (%change-point 'plot x y #t) (%no-value))
(define-override (unplot x y) (%change-point 'unplot x y #f) (%no-value))
(define-override (point? x y) (%change-point 'point? x y 0))

;; One point for each step along the longer axis, and only for the steps on the screen. `error` is how far the
;; line has come towards the next point to the side, in halves of a step.
(define-override (draw-line x0 y0 x1 y1)
  (define (walk from to side other-side steep?)
    (let* ((steps (if (= from to) 1 (- to from)))
           (rise (* 2 (abs (- other-side side))))
           (run (+ steps steps))
           (turn (if (< other-side side) -1 1))
           (first (if (< from 0) 0 from))
           (start (+ (* rise (- first from)) steps)))
      (let loop ((along first) (side (+ side (* turn (quotient start run)))) (error (remainder start run)))
        (cond ((>= error run) (loop along (+ side turn) (- error run)))
              ((and (<= along to) (< along 512))
               (if steep? (%pixel side along #t) (%pixel along side #t))
               (loop (+ along 1) side (+ error rise)))))))
  (define (forwards from to side other-side steep?)
    (if (> from to) (walk to from other-side side steep?) (walk from to side other-side steep?)))
  (for-each (lambda (n) (%exact-integer 'draw-line n)) (list x0 y0 x1 y1))
  (if (>= (abs (- x1 x0)) (abs (- y1 y0)))
      (forwards x0 x1 y0 y1 #f)
      (forwards y0 y1 x0 x1 #t)))

;; The frame goes through the middles of its cells.
(define-override (draw-box column row width height)
  (let* ((left (+ (* column 8) 3))
         (top (+ (* row 11) 6))
         (right (+ left (* (- width 1) 8)))
         (bottom (+ top (* (- height 1) 11))))
    (if (and (> width 0) (> height 0))
        (begin
          (draw-line left top right top)
          (draw-line left top left bottom)
          (draw-line right bottom right top)
          (draw-line right bottom left bottom)))))

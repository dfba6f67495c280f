;;; Takeuchi's function: calls with three arguments.

(define (tak x y z)
  (if (< y x)
      (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y))
      z))

(do ((round 0 (+ round 1))) ((= round 4)) (tak 18 12 6))
(display (tak 18 12 6)) ;=> 7
(newline)

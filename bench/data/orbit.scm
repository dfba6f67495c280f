; A planet round a star, in floating point. Its energy must be kept.
(define (energy x y u v) (- (* .5 (+ (* u u) (* v v))) (/ 1. (sqrt (+ (* x x) (* y y))))))
(define (go n x y u v)
  (if (= n 0)
      (energy x y u v)
      (let* ((r2 (+ (* x x) (* y y)))
             (pull (/ .001 (* r2 (sqrt r2))))
             (u (- u (* x pull)))
             (v (- v (* y pull))))
        (go (- n 1) (+ x (* u .001)) (+ y (* v .001)) u v))))
(display (< (abs (- (go 300000 1. 0. 0. 1.) -.5)) .001))
(newline) ;=> #t

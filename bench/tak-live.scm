;; tak.scm, with 5,000 pairs held live. Prints 7 5000.
(define held (do ((i 0 (+ i 1)) (pairs '() (cons i pairs))) ((= i 5000) pairs)))

(define (tak x y z)
  (if (< y x)
      (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y))
      z))

(display (tak 18 12 6))
(display " ")
(display (length held))
(newline)

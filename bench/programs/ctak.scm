;;; Takeuchi's function with every result passed to a captured continuation.

(define (tak-to return x y z)
  (if (< y x)
      (tak-to return (ctak (- x 1) y z) (ctak (- y 1) z x) (ctak (- z 1) x y))
      (return z)))

(define (ctak x y z)
  (call-with-current-continuation (lambda (return) (tak-to return x y z))))

(display (ctak 18 12 6)) ;=> 7
(newline)

;;; The stack and the heap share their room, and continuations move frames from the one to the other.
(define scale 100)

(define (show x) (write x) (newline))
(define garbage #f)

;; Each level holds a pair of its own while deeper ones collect.
(define (descend n bottom)
  (if (= n 0)
      (bottom)
      (let ((mine (list n)))
        (set! garbage (make-vector 20 n))
        (let ((below (descend (- n 1) bottom)))
          (if (= (car mine) n) (+ below 1) 'lost)))))

(define depth (* scale 10))
(show (= (descend depth (lambda () 0)) depth)) ;=> #t

(define (reenter times)
  (let* ((again #f)
         (turn 0)
         (result (descend depth (lambda () (call-with-current-continuation (lambda (k) (set! again k) 0))))))
    (set! turn (+ turn 1))
    (do ((i 0 (+ i 1))) ((= i scale)) (set! garbage (make-vector 100 i)))
    (if (< turn times) (again turn) (- result depth))))
(show (reenter 5)) ;=> 4

;; Arguments are spread on the stack, and gathered again.
(define (count . items) (length items))
(show (= (apply count (vector->list (make-vector (* scale 20) 0))) (* scale 20))) ;=> #t

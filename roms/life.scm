;;; Conway's Game of Life: a glider, and an acorn that grows for hundreds of generations.
;;;
;;; The world is one vector, row after row, whose ends are joined. A cell holds the number of its live
;;; neighbours, plus `alive` if it lives, so only a birth or a death has any counting to do.

(define width 80)
(define size (* width 48))
(define alive 10)
(define world (make-vector size 0))
(define around '(-81 -80 -79 -1 1 79 80 81))

(define (add! cell amount)
  (let ((cell (cond ((< cell 0) (+ cell size))
                    ((>= cell size) (- cell size))
                    (else cell))))
    (vector-set! world cell (+ (vector-ref world cell) amount))))

(define (flip! cell)
  (let ((change (if (< (vector-ref world cell) alive) 1 -1)))
    (add! cell (* change alive))
    (for-each (lambda (offset) (add! (+ cell offset) change)) around)
    ((if (> change 0) plot unplot) (remainder cell width) (quotient cell width))))

;; A cell is born with three neighbours, and lives on with two or three.
(define (changes? state)
  (if (< state alive)
      (= state 3)
      (or (< state (+ alive 2)) (> state (+ alive 3)))))

(define (next-generation!)
  (do ((cell 0 (+ cell 1))
       (changing '() (if (changes? (vector-ref world cell)) (cons cell changing) changing)))
      ((= cell size) (for-each flip! changing))))

(define (place! x y rows)
  (if (pair? rows)
      (do ((column 0 (+ column 1)))
          ((= column (string-length (car rows))) (place! x (+ y 1) (cdr rows)))
        (if (char=? (string-ref (car rows) column) #\o)
            (flip! (+ (* y width) x column))))))

(define (sprinkle!)
  (seed-random! (milliseconds))
  (do ((count 0 (+ count 1)))
      ((= count 400))
    (flip! (random size))))

(clear-screen)
(place! 2 2 '(".o."
              "..o"
              "ooo"))
(place! 50 24 '(".o....."
                "...o..."
                "oo..ooo"))
(put-string 0 24 "Generation              R: sprinkle cells    P: pause    Q: quit")

(let loop ((generation 0))
  (put-string 11 24 (number->string generation))
  (let ((start (milliseconds))
        (key (key-pressed)))
    (case key
      ((#\r) (sprinkle!))
      ((#\p) (wait-key)))
    (if (not (memv key '(#\q escape)))
        (begin
          (next-generation!)
          (sleep (- 125 (milliseconds-since start)))
          (loop (+ generation 1))))))

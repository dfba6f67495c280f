;;; Falling blocks: fill rows to clear them.
;;;
;;; The screen is the game's only map of the well. A square is two characters wide. A piece is a list
;;; of four squares, each a pair (x . y).

(define width 10)
(define depth 20)
(define falling (integer->char 219))
(define landed (integer->char 177))

(define (draw-square x y char)
  (put-char (+ 30 x x) (+ 2 y) char)
  (put-char (+ 31 x x) (+ 2 y) char))

(define (square-at x y) (get-char (+ 30 x x) (+ 2 y)))

(define (draw piece char)
  (for-each (lambda (square) (draw-square (car square) (cdr square) char)) piece))

;;; Pieces. Each turns around its first square.

(define block '((4 . 0) (5 . 0) (4 . 1) (5 . 1)))
(define shapes
  (vector block
          '((4 . 0) (3 . 0) (5 . 0) (6 . 0))
          '((4 . 0) (3 . 0) (5 . 0) (4 . 1))
          '((4 . 0) (3 . 0) (5 . 0) (3 . 1))
          '((4 . 0) (3 . 0) (5 . 0) (5 . 1))
          '((4 . 0) (5 . 0) (3 . 1) (4 . 1))
          '((4 . 0) (3 . 0) (4 . 1) (5 . 1))))

(define (random-piece) (vector-ref shapes (random 7)))

(define (shift piece dx dy)
  (map (lambda (square) (cons (+ (car square) dx) (+ (cdr square) dy))) piece))

(define (turn piece)
  (let ((x (caar piece)) (y (cdar piece)))
    (if (equal? (shift piece (- 4 x) (- y)) block)
        piece
        (map (lambda (square) (cons (- x (- (cdr square) y)) (+ y (- (car square) x)))) piece))))

(define (fits? piece)
  (or (null? piece)
      (let ((x (caar piece)) (y (cdar piece)))
        (and (< -1 x width) (< -1 y depth)
             (not (char=? (square-at x y) landed))
             (fits? (cdr piece))))))

;; Moves the piece to the first of the places where it fits, and gives that place, or else the piece.
(define (move piece . places)
  (cond ((null? places) piece)
        ((fits? (car places)) (draw piece #\space) (draw (car places) falling) (car places))
        (else (apply move piece (cdr places)))))

(define (lowest piece)
  (let ((lower (shift piece 0 1)))
    (if (fits? lower) (lowest lower) piece)))

;;; Rows

(define (full? y)
  (let check ((x 0))
    (or (= x width) (and (char=? (square-at x y) landed) (check (+ x 1))))))

(define (remove-row! row)
  (do ((y row (- y 1)))
      ((< y 0))
    (do ((x 0 (+ x 1)))
        ((= x width))
      (draw-square x y (if (= y 0) #\space (square-at x (- y 1)))))))

(define (clear-full-rows!)
  (do ((y 0 (+ y 1))
       (cleared 0 (if (full? y) (begin (remove-row! y) (+ cleared 1)) cleared)))
      ((= y depth) cleared)))

;;; The game

(define frame-milliseconds 25)

;; Lets the player steer a piece that sinks every `pace` frames. Gives where it lands, or #f to quit.
(define (fall piece pace frame)
  (let* ((start (milliseconds))
         (key (key-pressed))
         (sinks? (or (>= frame pace) (memv key '(down #\s))))
         (steered (case key
                    ((left #\a) (move piece (shift piece -1 0)))
                    ((right #\d) (move piece (shift piece 1 0)))
                    ((up #\w) (let ((turned (turn piece)))
                                (move piece turned (shift turned 0 1) (shift turned 1 0)
                                      (shift turned -1 0) (shift turned 0 2))))
                    ((#\space) (move piece (lowest piece)))
                    ((#\p) (wait-key) piece)
                    (else piece)))
         (moved (if sinks? (move steered (shift steered 0 1)) steered)))
    (sleep (- frame-milliseconds (milliseconds-since start)))
    (cond ((memv key '(#\q escape)) #f)
          ((or (eqv? key #\space) (and sinks? (eq? moved steered))) moved)
          (else (fall moved pace (if sinks? 1 (+ frame 1)))))))

;; Plays until the well is full, and gives #t, or until the player quits.
(define (drop-pieces piece next rows score)
  (put-string 62 10 (number->string rows))
  (put-string 62 12 (number->string score))
  (fill-box 56 4 12 2 #\space)
  (draw (shift next 10 2) falling)
  (or (not (fits? piece))
      (let ((place (begin (draw piece falling) (fall piece (max 4 (- 24 (quotient rows 3))) 1))))
        (and place
             (let ((cleared (begin (draw place landed) (clear-full-rows!))))
               (drop-pieces next (random-piece) (+ rows cleared) (+ score (* 100 cleared cleared))))))))

(define (put-lines column row lines)
  (if (pair? lines)
      (begin
        (put-string column row (car lines))
        (put-lines column (+ row 2) (cdr lines)))))

(define (play-again?)
  (put-string 22 23 "Game over.  Enter: play again  Q: quit")
  (let ((key (wait-key)))
    (or (eq? key 'enter)
        (and (memv key '(left right up down #\a #\d #\w #\s #\space)) (play-again?)))))

(define (play)
  (clear-screen)
  (draw-box 29 1 (+ width width 2) (+ depth 2))
  (put-lines 4 2 '("Left, A    move left" "Right, D   move right" "Up, W      turn" "Down, S    sink"
                   "Space      drop" "P          pause" "Q          quit"))
  (put-lines 55 2 '("Next" "" "" "" "Rows" "Score"))
  (put-string 30 23 "Press a key to start")
  (wait-key)
  (fill-box 0 23 80 1 #\space)
  (seed-random! (milliseconds))
  (if (and (drop-pieces (random-piece) (random-piece) 0 0) (play-again?))
      (play)))

(play)

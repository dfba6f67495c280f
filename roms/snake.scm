;;; Snake: steer with the arrows or W A S D, eat, and do not bite the wall or yourself.
;;;
;;; The screen is the game's only map. A square of the field is two characters wide.

(define body (integer->char 219))
(define food-left #\()
(define food-right #\))

(define (draw-square square left right)
  (put-char (- (* 2 (car square)) 1) (cdr square) left)
  (put-char (* 2 (car square)) (cdr square) right))

;; The wall is one character thick, so either half of a square may show it.
(define (square-holds? square left right)
  (and (eqv? (get-char (- (* 2 (car square)) 1) (cdr square)) left)
       (eqv? (get-char (* 2 (car square)) (cdr square)) right)))

(define (empty? square) (square-holds? square #\space #\space))
(define (food? square) (square-holds? square food-left food-right))

(define columns 39)
(define rows 22)

(define (place-food)
  (let ((square (cons (+ 1 (random columns)) (+ 1 (random rows)))))
    (if (empty? square) (draw-square square food-left food-right) (place-food))))

(define (heading-of key)
  (case key
    ((left #\a) '(-1 . 0))
    ((right #\d) '(1 . 0))
    ((up #\w) '(0 . -1))
    ((down #\s) '(0 . 1))
    (else #f)))

;; One turn a step, so that two quick keys make a U-turn. Keys along the snake's own line are skipped.
;; Gives #f to quit.
(define (steer heading)
  (let* ((key (key-pressed))
         (wanted (heading-of key)))
    (cond ((memv key '(#\q escape)) #f)
          ((eqv? key #\p) (wait-key) heading)
          ((not wanted) heading)
          ((eq? (zero? (car wanted)) (zero? (car heading))) (steer heading))
          (else wanted))))

;; The snake is a list from its tail to its head, and `neck` is that list's last pair.
(define (crawl snake neck heading score)
  (let* ((start (milliseconds))
         (heading (steer heading))
         (head (and heading (cons (+ (caar neck) (car heading)) (+ (cdar neck) (cdr heading)))))
         (eats? (and head (food? head))))
    (if (and head (or eats? (empty? head) (equal? head (car snake))))
        (let ((score (if eats? (+ score 1) score)))
          (if (not eats?) (draw-square (car snake) #\space #\space))
          (draw-square head body body)
          (set-cdr! neck (list head))
          (if (and eats? (< (length snake) (* columns rows))) (place-food))
          (put-string 7 24 (number->string score))
          (sleep (- (max 60 (- 120 score)) (milliseconds-since start)))
          (crawl (if eats? snake (cdr snake)) (cdr neck) heading score))
        (and heading (play-again?)))))

(define (play-again?)
  (put-string 20 24 "Game over.    Enter: play again    Q: quit          ")
  (let ((key (wait-key)))
    (or (eq? key 'enter)
        (and (heading-of key) (play-again?)))))

(define (play)
  (let ((snake (list (cons 8 11) (cons 9 11) (cons 10 11))))
    (clear-screen)
    (draw-box 0 0 80 24)
    (for-each (lambda (square) (draw-square square body body)) snake)
    (draw-square '(20 . 11) food-left food-right)
    (put-string 0 24 "Score: 0            Press a key to start.")
    (wait-key)
    (seed-random! (milliseconds))
    (put-string 20 24 "Arrows or W A S D: steer    P: pause    Q: quit")
    (if (crawl snake (cddr snake) '(1 . 0) 0) (play))))

(play)

;;; Five threads at work on one screen.
;;;
;;; Each is a plain endless loop. The triangle's never waits, and loses its turn only by pre-emption.

(import (scheme base) (srfi 18) (ribbit))

(define (spawn name thunk)
  (thread-start! (make-thread thunk name)))

(define (panel column row title)
  (draw-box column row 40 12)
  (put-string (+ column 2) row title))

;;; Sierpinski's triangle appears when a point keeps jumping half way to a random corner. The point counts in eighths.
;;; The top corner follows the ball, so an eraser goes round the panel too.

(define apex (cons 160 16))
(define corners (vector apex '(8 . 175) '(311 . 175)))

(define (triangle)
  (let jump ((x 160) (y 16) (eraser 0))
    (let ((corner (vector-ref corners (random 3))))
      (unplot (+ 1 (remainder eraser 38)) (+ 2 (quotient eraser 38)))
      (plot (quotient x 8) (quotient y 8))
      (jump (quotient (+ x (car corner)) 2) (quotient (+ y (cdr corner)) 2) (remainder (+ eraser 471) 760)))))

;;; One thread looks for primes, and hands them to another through a box that holds one.

(define box #f)
(define box-lock (make-mutex 'box))
(define box-changed (make-condition-variable 'box))

;; Puts a number in the empty box, or #f in the full one, and gives what was there.
(define (exchange! new)
  (mutex-lock! box-lock)
  (let ((old box))
    (cond ((eq? (not old) (not new))
           (mutex-unlock! box-lock box-changed)
           (exchange! new))
          (else (set! box new)
                (condition-variable-signal! box-changed)
                (mutex-unlock! box-lock)
                old))))

(define (prime? n)
  (let try ((divisor 2))
    (or (= divisor n)
        (and (> (remainder n divisor) 0) (try (+ divisor 1))))))

(define (find-primes)
  (do ((n 2 (if (< n 9999) (+ n 1) 2))) (#f)
    (when (prime? n) (exchange! n))))

(define (list-primes)
  (do ((place 0 (remainder (+ place 1) 70))) (#f)
    (let ((digits (number->string (exchange! #f))))
      (when (= place 0) (fill-box 1 13 38 10 #\space))
      (put-string (- (+ 7 (* 5 (remainder place 7))) (string-length digits)) (+ 13 (quotient place 7)) digits)
      (thread-sleep! 1/20))))

;;; The other two keep their pace by sleeping.

(define (ball)
  (define (bounce speed place low high) (if (< low (+ place speed) high) speed (- speed)))
  (let fly ((x 45) (y 5) (dx 1) (dy 1))
    (plot x y)
    (set-car! apex (* (- x 20) 4))
    (thread-sleep! 1/15)
    (unplot x y)
    (let ((dx (bounce dx x 40 79)) (dy (bounce dy y 1 22)))
      (fly (+ x dx) (+ y dy) dx dy))))

(define (maze)
  (do ((place 0 (remainder (+ place 1) 380))) (#f)
    (put-char (+ 41 (remainder place 38)) (+ 13 (quotient place 38)) (if (= (random 2) 0) #\/ #\\))
    (thread-sleep! 1/100)))

(clear-screen)
(panel 0 0 " A triangle that never rests ")
(panel 0 12 " Primes, from one thread to another ")
(panel 40 0 " A ball that sleeps between moves ")
(panel 40 12 " A maze that sleeps less ")
(put-string 0 24 "Q: quit")

(for-each spawn '(triangle finder lister ball maze) (list triangle find-primes list-primes ball maze))

;; When this first thread ends, so does the program.
(do () ((memv (key-pressed) '(#\q escape)))
  (thread-sleep! 1/20))

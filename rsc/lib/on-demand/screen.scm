;;; The screen library: text, boxes, points and lines, keys, time and chance.
;;;
;;; An older REPL, in a .rom file, loads each definition of this file from the disk when it is first used.
;;; So it uses only names that the `eval` of R4RS can see.

;;; Text. Whatever falls off the screen is left out.

(define (clear-screen)
  (do ((address 1024 (+ address 1)))
      ((= address 2024) (move-cursor 0 0))
    (poke address 0)))

(define (put-string column row string)
  (do ((index 0 (+ index 1)))
      ((= index (string-length string)))
    (put-char (+ column index) row (string-ref string index))))

(define (fill-box column row width height char)
  (do ((y (if (< row 0) 0 row) (+ y 1)))
      ((or (>= y (+ row height)) (>= y 25)))
    (do ((x (if (< column 0) 0 column) (+ x 1)))
        ((or (>= x (+ column width)) (>= x 80)))
      (put-char x y char))))

(define (draw-box column row width height)
  (let ((right (+ column width -1))
        (bottom (+ row height -1))
        (across (integer->char 196))
        (upright (integer->char 179)))
    (if (and (> width 0) (> height 0))
        (begin
          (fill-box column row width 1 across)
          (fill-box column bottom width 1 across)
          (fill-box column row 1 height upright)
          (fill-box right row 1 height upright)
          (put-char column row (integer->char 218))
          (put-char right row (integer->char 191))
          (put-char column bottom (integer->char 192))
          (put-char right bottom (integer->char 217))))))

;;; Points, on a grid of 80 by 50. A cell holds two: its upper and its lower half.

(define (plot x y) (%set-point! x y #t))
(define (unplot x y) (%set-point! x y #f))

(define (point? x y)
  (let ((char (and (>= y 0) (get-char x (quotient y 2)))))
    (and char
         (let ((code (char->integer char)))
           (or (= code 219) (= code (if (even? y) 223 220)))))))

(define (%set-point! x y on?)
  (let* ((row (quotient y 2))
         (char (and (>= y 0) (get-char x row))))
    (if char
        (let* ((code (char->integer char))
               (in-upper? (= y (+ row row)))
               (upper? (if in-upper? on? (or (= code 219) (= code 223))))
               (lower? (if in-upper? (or (= code 219) (= code 220)) on?)))
          (put-char x row (integer->char (if upper? (if lower? 219 223) (if lower? 220 32))))))))

;; One point for each step along the longer axis. Only the steps on the screen are taken, so a line
;; whose ends are far away costs no more than any other.
(define (draw-line x0 y0 x1 y1)
  (define (walk from to side other-side mark)
    (if (> from to)
        (walk to from other-side side mark)
        (do ((steps (if (= from to) 1 (- to from)))
             (along (if (< from 0) 0 from) (+ along 1)))
            ((or (> along to) (>= along 80)))
          (let ((twice (* 2 (- along from) (- other-side side))))
            (mark along (+ side (quotient (if (< twice 0) (- twice steps) (+ twice steps))
                                          (* 2 steps))))))))
  (if (>= (abs (- x1 x0)) (abs (- y1 y0)))
      (walk x0 x1 y0 y1 (lambda (x y) (%set-point! x y #t)))
      (walk y0 y1 x0 x1 (lambda (y x) (%set-point! x y #t)))))

;;; Keys: a character, a symbol for a key that has none, or #f.

(define (key-down) (%key-with-code (key-code-down)))
(define (key-pressed) (%key-with-code (key-code-pressed)))
(define (wait-key) (or (%key-with-code (key-code-pressed)) (wait-key)))

(define (%key-with-code code)
  (cond ((= code 0) #f)
        ((< code 128) (integer->char code))
        ((>= code 256) (integer->char (- code 256)))
        (else (vector-ref '#(enter backspace left up right down home end page-up page-down insert
                             delete escape f1 f2 f3 f4 f5 f6 f7 f8 f9 f10 f11 f12)
                          (- code 128)))))

;;; Time

(define %timer 2026)
(define %last-millisecond 16383)

(define (milliseconds) (peek %timer))

(define (milliseconds-since start)
  (let ((passed (- (peek %timer) start)))
    (if (< passed 0) (+ passed %last-millisecond 1) passed)))

;; A long sleep is taken in parts, since the timer starts again at 0 after its last millisecond.
(define (sleep duration)
  (poke %timer -1)
  (if (< (peek %timer) 0) (error "sleep: this board has no timer"))
  (let ((start (peek %timer))
        (part (if (> duration 8000) 8000 duration)))
    (do () ((>= (milliseconds-since start) part)))
    (if (> duration part) (sleep (- duration part)))))

;;; Chance
;;;
;;; The difference of two multiplicative generators (L'Ecuyer's method), with moduli so small that no
;;; step leaves the machine's 15-bit integers. The period is about 15 million.

(define %generators (cons 1234 4321))
(define %random-range 16380)

(define (seed-random! seed)
  (set-car! %generators (+ (modulo seed 16380) 1))
  (set-cdr! %generators (+ (modulo (+ (quotient seed 3) 4321) 16362) 1))
  (%next-random)
  (if #f #f))

(define (%next-random)
  (set-car! %generators (%multiply-modulo (car %generators) 123 16381))
  (set-cdr! %generators (%multiply-modulo (cdr %generators) 112 16363))
  (modulo (- (car %generators) (cdr %generators)) %random-range))

;; Schrage's way to (modulo (* x factor) modulus), which never forms the product.
(define (%multiply-modulo x factor modulus)
  (let ((step (quotient modulus factor)))
    (modulo (- (* factor (remainder x step)) (* (remainder modulus factor) (quotient x step)))
            modulus)))

;; A draw that would favour some results is thrown away.
(define (random limit)
  (if (< limit 1) (error "random: not a positive integer:" limit))
  (let draw ((value (%next-random)) (range %random-range))
    (cond ((< range limit)
           (draw (+ (* value %random-range) (%next-random)) (* range %random-range)))
          ((< value (- range (remainder range limit))) (remainder value limit))
          (else (draw (%next-random) %random-range)))))

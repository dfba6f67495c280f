;;; The part of the screen library that shares the console's cursor and keyboard, or must be fast.
;;; The rest is built on it, in on-demand/screen.scm.

(##include-once (ribbit "hack/console"))
(##include-once (ribbit "hack/keyboard"))

;; The cell at a position, or #f off the screen.
(define (%cell-at column row)
  (and (>= column 0) (< column %columns)
       (>= row 0) (< row %rows)
       (+ (* row %columns) column)))

(define (put-char column row char)
  (let ((cell (%cell-at column row))
        (code (char->integer char)))
    (if (and cell (< code 256)) (%cell-set! cell code))))

(define (get-char column row)
  (let ((cell (%cell-at column row)))
    (and cell
         (let ((code (%cell-ref cell)))
           (integer->char (if (eq? code %blank) %space code))))))

(define (move-cursor column row)
  (%move-cursor! (or (%cell-at column row)
                     (%error 'move-cursor (%text "off the screen") column row))))

(define (key-code-down) (%look-at-keyboard))
(define (key-code-pressed) (%new-key 0))

(##include-once (ribbit "on-demand/screen"))

;;; The small names that SICP takes from MIT Scheme, or from Racket's `#lang sicp`.

(define true #t)
(define false #f)
(define nil '())

(define (square x) (* x x))
(define (cube x) (* x x x))

(define (1+ x) (+ x 1))
(define (inc x) (+ x 1))
(define (add1 x) (+ x 1))
(define (-1+ x) (- x 1))
(define (dec x) (- x 1))
(define (sub1 x) (- x 1))

(define (identity x) x)
(define (void . ignored) (%no-value))

(define (assert holds? . details)
  (if (not holds?) (%raise #f (%text->string (%text "assertion failed")) #t details)))

(define (error? x) (error-object? x))

;; What MIT's `eval` takes after the form. Ours has one environment, and needs no value to stand for it.
(define user-initial-environment #f)
(define system-global-environment #f)

;;; Time, in microseconds. The clocks count only milliseconds.

(cond-expand
 ((host hack)
  (define %timer-period 16384)
  (define %time 0)
  ;; The timer starts again after each period, so only the time since the last look is known.
  ;; On a board with no timer the word never changes.
  (define (%milliseconds)
    (set! %time (+ %time (modulo (- (peek %timer) %time) %timer-period)))
    %time))
 ((primitive %clock)
  (define %start-time #f)
  (define (%milliseconds)
    (let ((now (%clock)))
      (if (not %start-time) (set! %start-time now))
      (+ (* (- (car now) (car %start-time)) 86400000) (- (cdr now) (cdr %start-time))))))
 (else (define (%milliseconds) 0)))

(define (runtime) (* (%milliseconds) 1000))

;;; Chance. Every host has the generator of the Hack machine's screen library.

(%include-spare "on-demand/screen" %generators %random-range seed-random! %next-random %multiply-modulo random)

(define-override (random limit)
  (if-feature flonum
              (if (%flonum? limit) (%random-flonum limit) (%r4rs/random limit))
              (%r4rs/random limit)))

;; From 1 to 2 the flonums are evenly spaced. The generator's period is too short to fill more than two digits.
(define (%random-flonum limit)
  (define (one-point high low) (%make-flonum 1023 high low 0 0))
  (%check (> limit 0) 'random "not a positive number" limit)
  (%fl* limit (%fl- (one-point (%r4rs/random 8192) (%r4rs/random 8192)) (one-point 0 0))))

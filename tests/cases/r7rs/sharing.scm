;;; Comparing and writing data that has many shared parts.
;;; outside: no, Guile's equal? goes down every way, and its labels start at 1

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

;; Each pair is the car and the cdr of the next, so there are 2^60 ways down.
(define (tower height bottom)
  (if (= height 0) bottom (let ((below (tower (- height 1) bottom))) (cons below below))))
(define (vector-tower height)
  (if (= height 0) "" (make-vector 3 (vector-tower (- height 1)))))

(show (equal? (tower 60 'a) (tower 60 'a))) ;=> #t
(show (equal? (cons (tower 60 'a) 1) (cons (tower 60 'a) 2))) ;=> #f
(show (equal? (vector-tower 40) (vector-tower 40))) ;=> #t

;; Labels are numbered in the order in which they are printed.
(write-shared (tower 12 'a))
(newline) ;=> (#0=(#1=(#2=(#3=(#4=(#5=(#6=(#7=(#8=(#9=(#10=(a . a) . #10#) . #9#) . #8#) . #7#) . #6#) . #5#) . #4#) . #3#) . #2#) . #1#) . #0#)

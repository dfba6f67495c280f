;;; Ribbit's library `time`: (time EXPRESSION) prints how long the expression took, and gives 0.

(##include-once (ribbit "r4rs/io"))

(define-syntax time
  (syntax-rules ()
    ((_ expression) (%time (lambda () expression)))))

(define (%time thunk)
  (let ((start (%start-timing)))
    (thunk)
    (%print-time-since start)
    (newline)
    0))

(define (%print-milliseconds count)
  (display count)
  (display " ms"))

(cond-expand
 ((host hack)
  (##include-once (ribbit "on-demand/screen"))
  (define (%start-timing) (milliseconds))
  (define (%print-time-since start) (%print-milliseconds (milliseconds-since start))))
 ((primitive %clock)
  ;; The clock gives a pair of the day and the millisecond of that day.
  (define (%start-timing) (%clock))
  (define (%print-time-since start)
    (let ((now (%clock)))
      (%print-milliseconds (+ (* (- (car now) (car start)) 86400000) (- (cdr now) (cdr start)))))))
 (else
  (define (%start-timing) #f)
  (define (%print-time-since start) (display "time: this host has no clock"))))

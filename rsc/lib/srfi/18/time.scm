;;; Time objects, and time-outs.

(define-record-type time (make-time seconds) time? (seconds time->seconds))

(define (current-time) (make-time (%milliseconds->seconds (%now))))

(define (seconds->time seconds)
  (%check (and (real? seconds) (= seconds seconds)) 'seconds->time "not a real number" seconds)
  (make-time seconds))

;; Some three thousand years, in seconds. Infinity is beyond it too.
(define never 100000000000)

;; The reading of the clock at which a time-out ends, or #f if it never does.
;; Part of this millisecond has gone already, so a wait of some length gets one more.
(define (timeout->deadline who timeout)
  (define (deadline start seconds)
    (cond ((<= seconds 0) 0)
          ((< seconds never) (+ start (exact (ceiling (* seconds 1000)))))
          (else #f)))
  (cond ((not timeout) #f)
        ((time? timeout) (deadline 0 (time->seconds timeout)))
        (else (%check (and (real? timeout) (= timeout timeout)) who "not a time-out" timeout)
              (deadline (+ (%now) 1) timeout))))

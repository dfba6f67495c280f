;;; R7RS 4.2.5: delayed evaluation.
;;;
;;;   promise   [(done? . the value, or a thunk that gives another promise), 0, 29]
;;;
;;; A promise takes over the state of the one that its thunk gives, and shares its own with it.
;;; So a chain of delay-force runs in constant space.

(define (%eager value) (##rib (cons #t value) 0 %promise-tag))
(define (%lazy thunk) (##rib (cons #f thunk) 0 %promise-tag))

(define (make-promise x)
  (if (promise? x) x (%eager x)))

(define-override (force promise)
  (cond ((not (promise? promise)) promise)
        ((car (##field0 promise)) (cdr (##field0 promise)))
        (else (let* ((next (make-promise ((cdr (##field0 promise)))))
                     (state (##field0 promise)))
                ;; The thunk may have forced this very promise.
                (cond ((not (car state))
                       (set-car! state (car (##field0 next)))
                       (set-cdr! state (cdr (##field0 next)))
                       (##field0-set! next state)))
                (force promise)))))

;;; The life of a thread, and the exceptions.

;;; Exceptions. They are error objects, so that one that nothing handles prints its cause.

(define (join-timeout-exception? x) (%error-of-kind? 'join-timeout x))
(define (abandoned-mutex-exception? x) (%error-of-kind? 'abandoned-mutex x))
(define (terminated-thread-exception? x) (%error-of-kind? 'terminated-thread x))
(define (uncaught-exception? x) (%error-of-kind? 'uncaught x))

(define (uncaught-exception-reason x)
  (%check (uncaught-exception? x) 'uncaught-exception-reason "not an uncaught exception" x)
  (car (error-object-irritants x)))

(define (initial-handler reason)
  (when (eq? current primordial) (%report reason))
  (end! current 'failed
        (%make-error 'uncaught 'thread-join! "uncaught exception in the thread"
                     (cons reason (if (error-object? reason) (error-object-irritants reason) '())))))

(define (current-exception-handler)
  (if (pair? (%handlers)) (car (%handlers)) initial-handler))

;;; Starting

(define (check-thread who x)
  (%check (thread? x) who "not a thread" x))

(define (current-thread) current)

(define stack-base (%stack-base))

(define (make-thread thunk . name)
  (%procedure 'make-thread thunk)
  (let ((thread (new-thread (%optional 'make-thread name #f) 'new)))
    (define (run)
      (become! thread)
      (let ((result (thunk)))
        (end! current 'returned result)))
    (set-thread-resume! thread (%new-context stack-base initial-handler run))
    thread))

(define (thread-start! thread)
  (check-thread 'thread-start! thread)
  (%check (eq? (thread-state thread) 'new) 'thread-start! "not a new thread" (label thread))
  (%start-preempting! thread-yield! stop-all!)
  (set-thread-state! thread 'alive)
  (move-before! (thread-entry thread) alive)
  (wake! thread #f)
  thread)

(define (thread-sleep! timeout)
  (%check timeout 'thread-sleep! "not a time-out" timeout)
  (wait! (make-queue) (timeout->deadline 'thread-sleep! timeout) 'thread-sleep!)
  (if #f #f))

;;; Ending

(define (ended? thread)
  (memq (thread-state thread) '(returned failed)))

;; It does not return if the thread is the one that runs.
(define (end! thread state outcome)
  (when (eq? thread primordial) (emergency-exit))
  (set-thread-state! thread state)
  (set-thread-outcome! thread outcome)
  (set-thread-resume! thread #f)
  (unlink! (thread-place thread))
  (unlink! (thread-alarm thread))
  (unlink! (thread-entry thread))
  (for-each (lambda (mutex) (release! mutex 'abandoned)) (queue->list (thread-mutexes thread)))
  (wake-all! (thread-joiners thread))
  (when (eq? thread current) (run-next)))

(define (thread-terminate! thread)
  (check-thread 'thread-terminate! thread)
  (unless (ended? thread)
    (end! thread 'failed
          (%make-error 'terminated-thread 'thread-join! "the thread was terminated" (list (label thread))))))

;; After Ctrl-C, which has taken the stack of whichever thread was running.
(define (stop-all!)
  (become! primordial)
  (wake! primordial #f)
  (for-each thread-terminate! (queue->list alive)))

;; Of two optional arguments. The first is a time-out, or a condition variable.
(define (first-option options) (and (pair? options) (car options)))
(define (second-option who options default) (%optional who (if (pair? options) (cdr options) options) default))

(define (thread-join! thread . options)
  (check-thread 'thread-join! thread)
  (let ((deadline (timeout->deadline 'thread-join! (first-option options)))
        (timeout-value (second-option 'thread-join! options options)))
    (cond ((or (ended? thread) (wait! (thread-joiners thread) deadline 'thread-join! thread))
           (if (eq? (thread-state thread) 'returned)
               (thread-outcome thread)
               (raise-continuable (thread-outcome thread))))
          ((eq? timeout-value options)
           (raise-continuable (%make-error 'join-timeout 'thread-join! "timed out" (list (label thread)))))
          (else timeout-value))))

(%preempt-eval!)

;;; Mutexes and condition variables. Both serve their waiting threads in the order that they came.

(define-record-type mutex (make-bare-mutex name state waiters) mutex?
  (name mutex-name)
  (specific mutex-specific mutex-specific-set!)
  ;; Its owner or not-owned while it is locked, and otherwise abandoned or not-abandoned.
  (state mutex-state set-mutex-state!)
  (waiters mutex-waiters)
  ;; Its link among its owner's mutexes.
  (place mutex-place set-mutex-place!))

(define (make-mutex . name)
  (let ((mutex (make-bare-mutex (%optional 'make-mutex name #f) 'not-abandoned (make-queue))))
    (set-mutex-place! mutex (make-link mutex))
    mutex))

(define (check-mutex who x)
  (%check (mutex? x) who "not a mutex" x))

(define (unlocked? mutex)
  (memq (mutex-state mutex) '(not-abandoned abandoned)))

;; Locks an unlocked mutex, and gives the state that it had. An owner that has ended abandons it at once.
(define (acquire! mutex owner)
  (let ((before (mutex-state mutex)))
    (cond ((not owner) (set-mutex-state! mutex 'not-owned))
          ((ended? owner) (set-mutex-state! mutex 'abandoned))
          (else (set-mutex-state! mutex owner)
                (move-before! (mutex-place mutex) (thread-mutexes owner))))
    before))

;; It goes straight to the first thread that waits, so that none can be overtaken for ever.
(define (release! mutex state)
  (unlink! (mutex-place mutex))
  (set-mutex-state! mutex state)
  (do ((thread (first-item (mutex-waiters mutex)) (first-item (mutex-waiters mutex))))
      ((not (and thread (unlocked? mutex))))
    (let ((owner (list-ref (thread-call thread) 2)))
      (wake! thread (acquire! mutex owner)))))

(define (mutex-lock! mutex . options)
  (check-mutex 'mutex-lock! mutex)
  (let ((deadline (timeout->deadline 'mutex-lock! (first-option options)))
        (owner (second-option 'mutex-lock! options current)))
    (when owner (check-thread 'mutex-lock! owner))
    (case (if (unlocked? mutex)
              (acquire! mutex owner)
              (wait! (mutex-waiters mutex) deadline 'mutex-lock! mutex owner))
      ((not-abandoned) #t)
      ((abandoned)
       (raise-continuable (%make-error 'abandoned-mutex 'mutex-lock! "the mutex was abandoned" (list (label mutex)))))
      (else #f))))

(define (mutex-unlock! mutex . options)
  (check-mutex 'mutex-unlock! mutex)
  (let ((condition (first-option options))
        (deadline (timeout->deadline 'mutex-unlock! (second-option 'mutex-unlock! options #f))))
    (when condition (check-condition 'mutex-unlock! condition))
    (release! mutex 'not-abandoned)
    (or (not condition)
        (wait! (condition-waiters condition) deadline 'mutex-unlock! condition))))

;;; Condition variables

(define-record-type condition-variable (make-bare-condition name waiters) condition-variable?
  (name condition-variable-name)
  (specific condition-variable-specific condition-variable-specific-set!)
  (waiters condition-waiters))

(define (make-condition-variable . name)
  (make-bare-condition (%optional 'make-condition-variable name #f) (make-queue)))

(define (check-condition who x)
  (%check (condition-variable? x) who "not a condition variable" x))

(define (condition-variable-signal! condition)
  (check-condition 'condition-variable-signal! condition)
  (let ((thread (first-item (condition-waiters condition))))
    (when thread (wake! thread #t))
    (if #f #f)))

(define (condition-variable-broadcast! condition)
  (check-condition 'condition-variable-broadcast! condition)
  (wake-all! (condition-waiters condition)))

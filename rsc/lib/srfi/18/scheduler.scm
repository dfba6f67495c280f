;;; The scheduler: who runs, who waits, and until when.
;;;
;;; A thread that is alive has its `place` in one queue. That is `runnable`, whose first thread is the one that runs,
;;; or else the queue of what it waits for. While it waits with a time-out, its `alarm` is in `sleepers` as well.

(define-record-type thread (make-bare-thread name state mutexes joiners) thread?
  (name thread-name)
  (specific thread-specific thread-specific-set!)
  ;; new, alive, returned or failed. The outcome is then the thunk's result, or what thread-join! is to raise.
  (state thread-state set-thread-state!)
  (outcome thread-outcome set-thread-outcome!)
  ;; The procedure that goes on with it.
  (resume thread-resume set-thread-resume!)
  (place thread-place set-thread-place!)
  (alarm thread-alarm set-thread-alarm!)
  (entry thread-entry set-thread-entry!)
  (deadline thread-deadline set-thread-deadline!)
  ;; While it waits, the procedure that it called and the arguments. Then what that wait is to give.
  (call thread-call set-thread-call!)
  (answer thread-answer set-thread-answer!)
  ;; Queues of the mutexes that it owns, and of the threads that wait for its end.
  (mutexes thread-mutexes)
  (joiners thread-joiners))

(define runnable (make-queue))
;; The earliest deadline is first.
(define sleepers (make-queue))
;; Each thread that has started and not ended has its `entry` here, but for the first.
(define alive (make-queue))

(define (new-thread name state)
  (let ((thread (make-bare-thread name state (make-queue) (make-queue))))
    (set-thread-place! thread (make-link thread))
    (set-thread-alarm! thread (make-link thread))
    (set-thread-entry! thread (make-link thread))
    thread))

;; Ends a thread's wait, and puts it last in turn.
(define (wake! thread answer)
  (set-thread-answer! thread answer)
  (unlink! (thread-alarm thread))
  (move-before! (thread-place thread) runnable))

(define (wake-all! queue)
  (let ((thread (first-item queue)))
    (when thread
      (wake! thread #t)
      (wake-all! queue))))

(define (wake-sleepers!)
  (when (first-item sleepers)
    (let ((now (%now)))
      (do ((thread (first-item sleepers) (first-item sleepers)))
          ((or (not thread) (> (thread-deadline thread) now)))
        (wake! thread #f)))))

;; The thread that the program starts as.
(define primordial
  (let ((thread (new-thread 'primordial 'alive)))
    (wake! thread #f)
    thread))

(define current primordial)

;;; Switching

;; Leaves the running code for good. In a deadlock the primordial thread waits too, so it gets the error.
(define (run-next)
  (wake-sleepers!)
  (cond ((first-item runnable) => (lambda (thread) ((thread-resume thread) #f)))
        ((first-item sleepers) => (lambda (thread) (%wait-until (thread-deadline thread)) (run-next)))
        (else (wake! primordial 'deadlock) (run-next))))

(define (become! thread)
  (set! current thread)
  (set-thread-resume! thread #f))

;; Returns when the running thread's turn comes again.
(define (switch!)
  (let ((thread current))
    (%suspend (lambda (resume)
                (set-thread-resume! thread resume)
                (run-next)))
    (become! thread)))

;; If the running thread is last in turn as well as first, it is alone.
(define (thread-yield!)
  (wake-sleepers!)
  (unless (or (eq? (link-item (previous-link runnable)) current) (%in-callback?))
    (move-before! (thread-place current) runnable)
    (switch!)))

;;; Waiting

;; A new deadline is most often the latest, so the search starts at the back.
(define (set-alarm! thread deadline)
  (set-thread-deadline! thread deadline)
  (do ((link (previous-link sleepers) (previous-link link)))
      ((or (eq? link sleepers) (<= (thread-deadline (link-item link)) deadline))
       (move-before! (thread-alarm thread) (next-link link)))))

;; Gives #f if the deadline comes first, and otherwise the answer that it is woken with.
(define (wait! queue deadline . call)
  (%check (or (eq? current primordial) (not (%in-callback?))) (car call) "cannot wait inside a call from Rust" current)
  (set-thread-call! current call)
  (move-before! (thread-place current) queue)
  (when deadline (set-alarm! current deadline))
  (switch!)
  (when (eq? (thread-answer current) 'deadlock)
    (raise (%make-error #f (car call) "deadlock, every thread is waiting"
                        (map describe-wait (cons primordial (queue->list alive))))))
  (thread-answer current))

;; The thread, the procedure that it waits in, and what for. Whatever has a name goes by that.
(define (describe-wait thread)
  (let ((call (thread-call thread)))
    (cons (label thread) (cons (car call) (if (pair? (cdr call)) (list (label (cadr call))) '())))))

(define (label object)
  (or (cond ((thread? object) (thread-name object))
            ((mutex? object) (mutex-name object))
            (else (condition-variable-name object)))
      object))

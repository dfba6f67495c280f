;;; SRFI 18: threads, mutexes, condition variables and time.
;;;
;;; A thread is a continuation that waits for its turn. r7rs/threads.scm has the parts that touch the machine,
;;; and says why nothing in this file can be interrupted.

(define-library (srfi 18)
  (export current-thread thread? make-thread thread-name thread-specific thread-specific-set!
          thread-start! thread-yield! thread-sleep! thread-terminate! thread-join!
          mutex? make-mutex mutex-name mutex-specific mutex-specific-set! mutex-state mutex-lock! mutex-unlock!
          condition-variable? make-condition-variable condition-variable-name
          condition-variable-specific condition-variable-specific-set!
          condition-variable-signal! condition-variable-broadcast!
          current-time time? time->seconds seconds->time
          current-exception-handler with-exception-handler raise
          join-timeout-exception? abandoned-mutex-exception? terminated-thread-exception?
          uncaught-exception? uncaught-exception-reason)
  (import (scheme base) (only (scheme process-context) emergency-exit) (ribbit))
  (include "18/queues.scm")
  (include "18/time.scm")
  (include "18/scheduler.scm")
  (include "18/threads.scm")
  (include "18/mutexes.scm"))

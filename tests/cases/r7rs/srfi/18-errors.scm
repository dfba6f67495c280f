;;; SRFI 18: the messages.
;;; status: 1
;;; outside: no, they are ours
(import (scheme base) (scheme write) (srfi 18))
(define-syntax fails
  (syntax-rules ()
    ((_ expression)
     (guard (error ((error-object? error) (display (error-object-message error))
                                          (write (error-object-irritants error))
                                          (newline)))
       expression))))
(define (spawn name thunk) (thread-start! (make-thread thunk name)))
(define m (make-mutex 'm))

(fails (make-thread 5)) ;=> make-thread: not a procedure(5)
(fails (thread-start! m)) ;=> thread-start!: not a thread(#<mutex>)
(fails (thread-start! (current-thread))) ;=> thread-start!: not a new thread(primordial)
(fails (thread-name 5)) ;=> thread-name: not a thread(5)
(fails (thread-sleep! #f)) ;=> thread-sleep!: not a time-out(#f)
(fails (mutex-lock! m 'soon)) ;=> mutex-lock!: not a time-out(soon)
(fails (mutex-lock! m #f 5)) ;=> mutex-lock!: not a thread(5)
(fails (mutex-unlock! m m)) ;=> mutex-unlock!: not a condition variable(#<mutex>)
(fails (thread-join! (current-thread) 1 2 3)) ;=> thread-join!: wrong number of arguments, extra(3)
(fails (seconds->time "now")) ;=> seconds->time: not a real number("now")
(fails (uncaught-exception-reason 5)) ;=> uncaught-exception-reason: not an uncaught exception(5)

(fails (thread-join! (spawn 'a (lambda () (car 5))))) ;=> thread-join!: uncaught exception in the thread(#<error car: not a pair> 5)
(fails (thread-join! (make-thread list 'b) 0)) ;=> thread-join!: timed out(b)
(fails (thread-join! (spawn 'c (lambda () (thread-terminate! (current-thread)))))) ;=> thread-join!: the thread was terminated(c)
(thread-join! (spawn 'd (lambda () (mutex-lock! m))))
(fails (mutex-lock! m)) ;=> mutex-lock!: the mutex was abandoned(m)
(fails (thread-join! (spawn 'e (lambda () (mutex-lock! m))))) ;=> thread-join!: deadlock, every thread is waiting((primordial thread-join! e) (e mutex-lock! m))
(mutex-unlock! (make-mutex) (make-condition-variable 'never)) ;=> error: mutex-unlock!: deadlock, every thread is waiting: (primordial mutex-unlock! never) (e mutex-lock! m)

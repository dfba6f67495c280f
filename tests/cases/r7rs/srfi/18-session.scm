;;; kind: session
;; What was defined before the import is pre-empted too, even if it has run often enough for a host to translate it.
(define (count-down n) (if (= n 0) 'done (count-down (- n 1))))
(define (spin) (count-down -1))
(count-down 1000) ;=> done
(define turns 0)
(define counters (list (lambda () (do () (#f) (set! turns (+ turns 1))))))
(import (srfi 18))
(define threads (map (lambda (thunk) (thread-start! (make-thread thunk))) (cons spin counters)))
(do () ((> turns 1000) 'counted)) ;=> counted

;; An error at the prompt leaves the threads running.
(car 5) ;=> error: car: not a pair: 5
(do () ((> turns 2000) 'counted)) ;=> counted
(for-each thread-terminate! threads)
(thread-join! (current-thread)) ;=> error: thread-join!: deadlock, every thread is waiting: (primordial thread-join! primordial)
(thread-join! (thread-start! (make-thread (lambda () (eval '(* 6 7)))))) ;=> 42

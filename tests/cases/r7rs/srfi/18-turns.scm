;;; SRFI 18: pre-emption, and what each thread has for itself.
;;; outside: no, the order of threads is ours
(import (scheme base) (scheme write) (srfi 18))
(define (show . values) (write values) (newline))
(define (spawn thunk) (thread-start! (make-thread thunk)))
(define events '())
(define (note! x) (set! events (cons x events)))
(define (show-events) (apply show (reverse events)) (set! events '()))

;; Each of these loops for ever, and must still let the others run.
(define (spin) (spin))
(define ring (list 1))
(set-cdr! ring ring)
(define (ping) (pong))
(define (pong) (ping))
(define spinners
  (map spawn (list spin ping
                   (lambda () (let loop () (loop)))
                   (lambda () (do () (#f)))
                   (lambda () (for-each (lambda (x) x) ring))
                   (lambda () ((lambda (f) (f f)) (lambda (f) (f f))))
                   (lambda () (let ((k (call/cc (lambda (k) k)))) (k k))))))
(define done? #f)
(spawn (lambda () (set! done? #t)))
(do () (done?))
(show (thread-join! (car spinners) 1/100 'still-going)) ;=> (still-going)
(for-each thread-terminate! spinners)

;; A turn is the same number of calls on every host.
(define (count-to limit name)
  (lambda () (do ((i 1 (+ i 1))) ((> i limit)) (if (= (remainder i 40) 0) (set! events (cons name events))))))
(for-each thread-join! (list (spawn (count-to 240 'a)) (spawn (count-to 160 'b))))
(show-events) ;=> (a a b b a a a b b a)

;; Sleepers wake in the order of their times, and waiters in the order that they came.
(define (in-threads procedure . arguments) (map (lambda (x) (spawn (lambda () (procedure x)))) arguments))
(for-each thread-join! (in-threads (lambda (n) (thread-sleep! (seconds->time (- n))) (note! n)) 1 2))
(show-events) ;=> (1 2)
(define m (make-mutex))
(mutex-lock! m)
(define waiters (in-threads (lambda (x) (mutex-lock! m) (note! x) (mutex-unlock! m)) 'p 'q 'r))
(thread-yield!)
(thread-terminate! (cadr waiters))
(mutex-unlock! m)
(mutex-lock! m)
(show-events) ;=> (p r)
(mutex-unlock! m)

;; A switch runs no thunk of dynamic-wind, and nor does the end of a thread.
(define (winding name thunk) (dynamic-wind (lambda () (note! name)) thunk (lambda () (note! (list name)))))
(winding 'main (lambda () (thread-join! (spawn (lambda () (winding 'child thread-yield!))))))
(spawn (lambda () (winding 'ended (lambda () (thread-terminate! (current-thread)) (note! 'unreached)))))
(thread-yield!)
(show-events) ;=> (main child (child) (main) ended)

;; Ports and handlers.
(define (output-of x)
  (parameterize ((current-output-port (open-output-string)))
    (do ((i 0 (+ i 1))) ((= i 3) (get-output-string (current-output-port))) (display x) (thread-yield!))))
(show (map thread-join! (in-threads output-of 'a 'b))) ;=> (("aaa" "bbb"))
(define (catching x) (guard (condition (#t (list x condition))) (thread-yield!) (raise x)))
(show (map thread-join! (in-threads catching 1 2))) ;=> (((1 1) (2 2)))
(show (eq? (with-exception-handler list current-exception-handler) list)) ;=> (#t)
(define unguarded (guard (condition (#t 'inherited)) (spawn (lambda () ((current-exception-handler) 'oops)))))
(show (with-exception-handler uncaught-exception-reason (lambda () (thread-join! unguarded)))) ;=> (oops)
(show (call-with-values (lambda () (thread-join! (spawn (lambda () (values 1 2))))) list)) ;=> ((1 2))

;; A mutex may be locked for another thread. One that has ended abandons it, and a waiter hears of that.
(define other (make-thread list))
(mutex-lock! m #f other)
(show (eq? (mutex-state m) other)) ;=> (#t)
(spawn (lambda () (thread-terminate! other)))
(show (with-exception-handler abandoned-mutex-exception? (lambda () (mutex-lock! m)))) ;=> (#t)
(mutex-unlock! m)
(show (mutex-lock! m #f other) (mutex-state m)) ;=> (#t abandoned)

;; A signal wakes one thread, and a deadlock can be caught.
(define bell (make-condition-variable 'bell))
(define listeners (in-threads (lambda (x) (mutex-unlock! (make-mutex) bell) (note! x)) 'first 'second))
(thread-yield!)
(condition-variable-signal! bell)
(show (guard (condition (#t (error-object-message condition))) (thread-join! (cadr listeners)))) ;=> ("thread-join!: deadlock, every thread is waiting")
(show-events) ;=> (first)

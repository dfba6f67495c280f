;;; SRFI 18: threads and time. Nothing here depends on the order in which threads run.
(import (scheme base) (scheme write) (only (srfi 18) current-thread thread? make-thread thread-name thread-specific
                                           thread-specific-set! thread-start! thread-yield! thread-sleep!
                                           thread-terminate! thread-join! current-time time? time->seconds
                                           seconds->time current-exception-handler join-timeout-exception?
                                           terminated-thread-exception? uncaught-exception?
                                           uncaught-exception-reason))
(define (show . values) (write values) (newline))
(define (spawn thunk) (thread-start! (make-thread thunk)))
(define (raised thunk) (guard (condition (#t condition)) (thunk)))

(show (eq? (current-thread) (current-thread)) (thread? (current-thread)) (thread? 'foo)) ;=> (#t #t #f)
(define new (make-thread (lambda () (thread-specific (current-thread))) 'foo))
(thread-specific-set! new "hello")
(show (thread-name new) (eq? (thread-start! new) new) (thread-join! new) (thread-join! new)) ;=> (foo #t "hello" "hello")
(show (thread-join! (spawn (lambda () (expt 2 100))))) ;=> (1267650600228229401496703205376)
(show (thread-join! (spawn (lambda () (thread-join! (spawn (lambda () (thread-yield!) 'inner))))))) ;=> (inner)

;; A handler is called with the continuation of thread-join!.
(define failing (spawn (lambda () (raise 123))))
(show (with-exception-handler
       (lambda (condition) (if (uncaught-exception? condition) (* 10 (uncaught-exception-reason condition)) 99999))
       (lambda () (+ 1 (thread-join! failing))))) ;=> (1231)
(show (uncaught-exception? (raised (lambda () (thread-join! (spawn (lambda () (car 5)))))))) ;=> (#t)
(apply show (map (lambda (kind?) (kind? 5)) (list join-timeout-exception? terminated-thread-exception? uncaught-exception?))) ;=> (#f #f #f)
(show (procedure? (current-exception-handler))) ;=> (#t)

(define (sleepy) (spawn (lambda () (thread-sleep! 1000))))
(show (thread-join! (sleepy) (current-time) 'late)) ;=> (late)
(show (join-timeout-exception? (raised (lambda () (thread-join! (sleepy) (current-time)))))) ;=> (#t)
(define sleeper (sleepy))
(thread-terminate! sleeper)
(show (terminated-thread-exception? (raised (lambda () (thread-join! sleeper))))) ;=> (#t)

;; A thread starts with the parameters of its maker, and then has its own.
(define parameter (make-parameter 'outer))
(define child (parameterize ((parameter 'made)) (make-thread (lambda () (thread-yield!) (parameter)))))
(show (parameterize ((parameter 'started)) (thread-join! (thread-start! child))) (parameter)) ;=> (made outer)

(define (now) (time->seconds (current-time)))
(show (time? (current-time)) (time? 123) (= (time->seconds (seconds->time 10)) 10)) ;=> (#t #f #t)
(show (let ((start (now))) (thread-sleep! 0.02) (>= (- (now) start) 0.0199))) ;=> (#t)
(show (let ((end (+ (now) 0.02))) (thread-sleep! (seconds->time end)) (>= (now) (- end 0.0001)))) ;=> (#t)

;;; The prompt is sane after an error, wherever that came from.
;;; kind: session
(values 1 2)
;=> 1
;=> 2
(define k #f)
(+ 1 (call/cc (lambda (here) (set! k here) 1))) ;=> 2
(dynamic-wind list (lambda () (car 1)) (lambda () (display "after"))) ;=> error: car: not a pair: 1
(k 2) ;=> 3
(with-output-to-string (lambda () (car 2))) ;=> error: car: not a pair: 2
(write-line 'console) ;=> console
(with-exception-handler (lambda (e) 0) (lambda () (car 3))) ;=> error: raise: the handler returned, from: #<error car: not a pair>
(car 4) ;=> error: car: not a pair: 4
(define (f x) (car x))
(trace f)
(f 5)
;=> (f 5)
;=> error: car: not a pair: 5
(f '(6))
;=> (f (6))
;=> => 6
;=> 6

;; Syntax that is bad both as a form and as a call is refused at once. Otherwise that waits for the call.
(define (g) (guard (e) (if))) ;=> error: bad syntax: (if)
(define (g) (cons-stream 1))
(g) ;=> error: bad syntax: (cons-stream 1)

#!no-fold-case
'(Ab #T #xFF) ;=> (Ab #t 255)
(read (open-input-string "Ab")) ;=> ab
#!fold-case
'Ab ;=> ab
#lang racket ;=> error: read: #lang must be sicp or r5rs: "racket"

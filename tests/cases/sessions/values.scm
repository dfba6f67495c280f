;;; What the REPL prints, and that definitions outlive errors.
;;; kind: session
(+ 1 2) ;=> 3
(define x "text")
x ;=> "text"
(set! x 'changed)
(if #f #f)
(for-each car '())
(vector-set! (vector 1) 0 0)
(begin)
(list car (delay 1) (current-input-port) (if #f #f)) ;=> (#<procedure car> #<promise> #<input-port> #<unspecified>)
(display "no newline") ;=> no newline
(begin (display "partial") (car 0)) ;=> partial
;=> error: car: not a pair: 0
nowhere ;=> error: unbound variable: nowhere
(nowhere 1) ;=> error: unbound variable: nowhere
(set! nowhere 1) ;=> error: unbound variable: nowhere
%error ;=> error: unbound variable: %error
(define (early) (late))
(early) ;=> error: unbound variable: late
(define (late) 'here)
(early) ;=> here
(define self self) ;=> error: unbound variable: self
(letrec ((a (+ b 1)) (b 1)) a) ;=> error: unbound variable: b
(letrec ((a b) (b 1)) a) ;=> error: unbound variable: b
(let () (define a (if b 'yes 'no)) (define b #f) a) ;=> error: unbound variable: b
(early 1) ;=> error: early: wrong number of arguments: 1
(car) ;=> error: car: wrong number of arguments: 0
(cons 1 2 3) ;=> error: cons: wrong number of arguments: 3
((lambda (a . b) a)) ;=> error: lambda: wrong number of arguments: 0
("f" 1) ;=> error: not a procedure: "f"
x ;=> changed
(read) (a datum) ;=> (a datum)
(define again #f)
(+ 1 (call/cc (lambda (k) (set! again k) 1))) ;=> 2
(again 10) ;=> 11
(define (display . ignored) 'mine)
(define (write . ignored) 'mine)
(define eval 0)
(display 1) ;=> mine
(define if list)
(if 1 2 3) ;=> (1 2 3)
(cond (#f 1) (else 2)) ;=> 2

;;; The js and py hosts compile a procedure once it is hot. It must then do all that it did before.

(cond-expand
 ((host js)
  (define-primitive (compiled? procedure) "prim1((procedure) => bool2scm(procedure[0].compiled)),")
  (define-primitive (nothing) "() => push(undefined),")
  (define-primitive (value-below) "() => push(stack[0]),"))
 ((host py)
  (define-primitive (compiled? procedure) "prim1(lambda procedure: bool2scm(procedure[0][3:] and procedure[0][3])),")
  (define-primitive (nothing) "lambda: push(None),")
  (define-primitive (value-below) "lambda: push(stack[0]),")))

;; Shows the last of many results. All must be equal, and the procedure must have been compiled by then.
(define (show-hot procedure . arguments)
  (let ((first (apply procedure arguments)))
    (do ((i 0 (+ i 1)))
        ((= i 250))
      (if (not (equal? (apply procedure arguments) first)) (error "the result changed" i)))
    (if (not (compiled? procedure)) (error "not compiled" first))
    (write first)
    (newline)))

;; The edges of the fixnums, and the other kinds of number.
(define (arithmetic a b)
  (list (+ a b) (- a b) (* a b) (quotient a b) (remainder a b) (< a b) (= a b) (>= a b)))
(show-hot arithmetic 536870911 1) ;=> (536870912 536870910 536870911 536870911 0 #f #f #t)
(show-hot arithmetic -536870912 -1) ;=> (-536870913 -536870911 536870912 536870912 0 #t #f #f)
(show-hot arithmetic -7 2) ;=> (-5 -9 -14 -3 -1 #t #f #f)
(show-hot arithmetic 0 -5) ;=> (-5 5 0 0 0 #f #f #t)
(show-hot arithmetic 7. -2.) ;=> (5.0 9.0 -14.0 -3.0 1.0 #f #f #t)
(show-hot arithmetic -10000000001 10000000000) ;=> (-1 -20000000001 -100000000010000000000 -1 -1 #t #f #f)

;; A closure is made on one branch only, and shares a variable with the code after the branches meet.
(show-hot (lambda (flags)
            (map (lambda (flag)
                   (let* ((count 0) (bump (if flag (lambda () (set! count (+ count 1))) list)))
                     (set! count (+ count 10))
                     (bump)
                     (call/cc (lambda (k) (k 0)))
                     (bump)
                     count))
                 flags))
          '(#t #f)) ;=> (12 10)

;; Each turn of a loop has variables of its own.
(show-hot (lambda (n)
            (do ((i 0 (+ i 1)) (thunks '() (cons (lambda () i) thunks)))
                ((= i n) (map (lambda (thunk) (thunk)) thunks))))
          3) ;=> (2 1 0)

;; A continuation comes back into frames that have returned, and finds their temporaries as they were.
(show-hot (lambda (start)
            (let ((again #f) (results '()))
              (let ((result (list start (+ start (call/cc (lambda (k) (set! again k) 0))))))
                (set! results (cons result results))
                (if (< (length results) 3) (again (length results)) results))))
          5) ;=> ((5 7) (5 6) (5 5))

(define (gather first . rest) (cons rest first))
(show-hot (lambda (f) (list (gather 1) (gather 1 2 3) (f 4 5) (apply f 6 '(7 8)))) gather)
;=> ((() . 1) ((2 3) . 1) ((5) . 4) ((7 8) . 6))

(show-hot (lambda (text items)
            (string-set! text 1 #\x)
            (vector-set! items 0 (string-ref text 2))
            (list (string-ref text 1) (vector-ref items 0) (vector-ref '#(literal) 0)))
          (string #\a #\b #\c)
          (vector 1 2)) ;=> (#\x #\c literal)

;; A program's own primitive sees the real stack, and may give what is no Scheme value.
(define (same x) x)
(show-hot (lambda (x) (for-each same (list (nothing))) (cons (+ x 1) (value-below))) 1) ;=> (2 . 2)

;; Far deeper than the host's own stack, with calls and with jumps.
(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))
(define (ping n) (if (= n 0) 'ping (pong (- n 1))))
(define (pong n) (if (= n 0) 'pong (ping (- n 1))))
(write (list (depth 30000) (ping 30001) (compiled? depth)))
(newline) ;=> (30000 pong #t)

;;; A little of everything that code generation has a case for, in the procedures that every library has.

(define (show . values)
  (write (car values))
  (for-each (lambda (value) (display " ") (write value)) (cdr values))
  (newline))

;; Constants that start-up code has to build.
(show -7 #\a "two words" '(1 (2 . -3) #(x "y" #\z)) 500000000 (string->symbol "x") (eq? 'x (string->symbol "x")))
;=> -7 #\a "two words" (1 (2 . -3) #(x "y" #\z)) 500000000 x #t

;; Closures that share a variable, of a let and a parameter.
(define (make-counters step)
  (let ((count 0))
    (cons (lambda () (set! count (+ count step)) (set! step (* step 2)) count)
          (lambda () (list count step)))))
(define counters (make-counters 1))
((car counters))
((car counters))
(show ((cdr counters)))
;=> (3 4)

(define (parity n)
  (letrec ((even? (lambda (n) (if (= n 0) 'even (odd? (- n 1)))))
           (odd? (lambda (n) (if (= n 0) 'odd (even? (- n 1)))))
           (tag (lambda (first . more) (cons n (cons first more)))))
    (append (tag (even? n)) (tag 1 2 3) (map tag '(4)))))
(show (parity 7))
;=> (7 odd 7 1 2 3 (7 4))

;; Branches that meet again, which the original encoding cannot share.
(define (classify n)
  (let ((marks '()))
    (define (mark! x) (set! marks (cons x marks)))
    (if (and (< 0 n) (< n 10)) (mark! 'digit))
    (if (or (= n 2) (= n 3) (= n 5)) (mark! 'prime) (mark! 'other))
    (if (and (not (= n 3)) (or (< n 0) (odd? n))) (mark! 'odd))
    (mark! (+ (if (< n 4) 1 2) (let ((m (* n n))) (if (< m 10) m 0))))
    (if (not (or (= n 0) (and (< 4 n) (< n 6)))) (mark! 'last))
    (reverse marks)))
(show (classify 3) (classify 5) (classify -4))
;=> (digit prime 10 last) (digit prime odd 2) (other odd 1 last)

;; Primitives as values, rest parameters and apply.
(show (map car '((1) (2))) (apply + 1 2 '(3 4)) (apply cons '(1 2)) (apply list '()) (map + '(1 2) '(10 20))
      ((if (null? counters) - *) 6 7) (apply (lambda (a b c d e) (list e d c b a)) '(1 2 3 4 5)))
;=> (1 2) 10 (1 . 2) () (11 22) 42 (5 4 3 2 1)

;; A continuation that is entered again finds its stack as it was.
(define again #f)
(define turns 0)
(define (reenter)
  (let ((sum (+ 100 (call-with-current-continuation (lambda (k) (set! again k) 1)))))
    (set! turns (+ turns 1))
    (if (< turns 3) (again (* turns 10)) sum)))
(show (reenter))
;=> 120

;; Both spellings of the raw primitives.
(show (##+ 1 (%%* 2 3)) (%%field1 (##rib 1 2 0)))
;=> 7 2

;;; R7RS 6.10: multiple values, continuations and dynamic-wind.
(import (scheme base) (scheme write))
(define (show . values) (write values) (newline))

(show (call-with-values (lambda () (values 4 5)) list) (call-with-values * -) (call-with-values values list))
;=> ((4 5) -1 ())
(show (call-with-values (lambda () (call/cc (lambda (k) (k 1 2)))) list) (+ 1 (values 2)))
;=> ((1 2) 3)
(show (map + '(1 2 3) '(10 20)) (let ((ones (list 1))) (set-cdr! ones ones) (map + '(1 2) ones)))
;=> ((11 22) (2 3))

(define trail '())
(define (note x) (set! trail (cons x trail)))
(define (take-trail) (let ((all (reverse trail))) (set! trail '()) all))
(define (wind name thunk)
  (dynamic-wind (lambda () (note (list 'in name))) thunk (lambda () (note (list 'out name)))))

(show (call-with-values (lambda () (wind 'a (lambda () (values 1 2)))) list) (take-trail))
;=> ((1 2) ((in a) (out a)))
(show (call/cc (lambda (k) (wind 'a (lambda () (wind 'b (lambda () (k 'left))))))) (take-trail))
;=> (left ((in a) (in b) (out b) (out a)))
(show (let ((inside #f))
        (wind 'both
              (lambda ()
                (if (wind 'a (lambda () (wind 'b (lambda () (call/cc (lambda (k) (set! inside k) #t))))))
                    (wind 'c (lambda () (inside #f))))))
        (take-trail)))
;=> (((in both) (in a) (in b) (out b) (out a) (in c) (out c) (in a) (in b) (out b) (out a) (out both)))

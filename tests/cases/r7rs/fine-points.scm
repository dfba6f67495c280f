;;; What the report asks for, and Guile 3.0 does in another way.
;;; outside: no, for that reason
(define-library (example renaming)
  (export (rename inside outside))
  (import (scheme base))
  (cond-expand
   (no-such-feature (begin (define inside 'wrong)))
   (else (begin (define inside 'exported)))))

(import (scheme base) (scheme write) (scheme lazy) (scheme char) (example renaming))
(define (show . values) (write values) (newline))

(show outside)
;=> (exported)
(show (let ((all '())) (string-for-each (lambda (a b) (set! all (cons (string a b) all))) "abc" "12") all))
;=> (("b2" "a1"))
(show (cond-expand ((library (no such)) 'no) (else 'else)))
;=> (else)

;; A later return from map does not change what an earlier one gave.
(show (let ((again #f) (results '()))
        (let ((result (vector-map (lambda (x) (call/cc (lambda (k) (if (= x 2) (set! again k)) x))) #(1 2 3))))
          (set! results (cons result results))
          (if (null? (cdr results)) (again 'new) results))))
;=> ((#(1 new 3) #(1 2 3)))

(show (let ((p (delay 1))) (eq? p (make-promise p))))
;=> (#t)

;; The names that a macro brings in are its own, at the top level too.
(define-syntax define-counter
  (syntax-rules ()
    ((_ next) (begin (define total 0) (define (next) (set! total (+ total 1)) total)))))
(define-counter apples)
(define-counter pears)
(show (apples) (apples) (pears))
;=> (1 2 1)

;; A guard that takes no clause goes back in, and raises again from there.
(show (let ((trail '()))
        (guard (c (#t (reverse trail)))
          (guard (c ((begin (set! trail (cons 'test trail)) #f) 'no))
            (dynamic-wind (lambda () (set! trail (cons 'in trail)))
                          (lambda () (raise 1))
                          (lambda () (set! trail (cons 'out trail))))))))
;=> ((in out test in out))

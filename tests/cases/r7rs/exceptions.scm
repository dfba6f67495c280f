;;; R7RS 4.2.7 and 6.11: exceptions.
(import (scheme base) (scheme write) (scheme read) (scheme file))
(define (show . values) (write values) (newline))

(define-syntax caught (syntax-rules () ((_ body) (guard (condition (#t condition)) body))))

(show (with-exception-handler (lambda (c) 42) (lambda () (+ (raise-continuable 'c) 23))))
;=> (65)
(show (call/cc (lambda (k) (with-exception-handler (lambda (c) (k (list 'got c))) (lambda () (raise 'c))))))
;=> ((got c))
(show (eq? 'c (caught (with-exception-handler (lambda (c) 'returns) (lambda () (raise 'c))))))
;=> (#f)
(show (caught (with-exception-handler (lambda (c) (raise (list 'outer c))) (lambda () (raise 'c)))))
;=> ((outer c))

(show (let ((e (caught (error "went wrong:" 1 "two"))))
        (list (error-object? e) (error-object-message e) (error-object-irritants e) (read-error? e))))
;=> ((#t "went wrong:" (1 "two") #f))
(show (error-object? 'c) (file-error? 'c) (read-error? (caught (read (open-input-string "(1")))))
;=> (#f #f #t)

(define (classify x)
  (guard (c ((assq 'a c) => cdr) ((assq 'b c))) (raise x)))
(show (classify '((a . 42))) (classify '((b . 23))) (caught (classify '())))
;=> (42 (b . 23) ())
(show (guard (c (#f 'no) (else 'else)) (raise 1)) (call-with-values (lambda () (guard (c (#f 'no)) (values 1 2))) list))
;=> (else (1 2))

;; The errors that the VM finds.
(define (id x) x)
(define things (list 5 id))
(show (map (lambda (thunk) (error-object? (caught (thunk))))
           (list (lambda () (car (car things)))
                 (lambda () ((car things)))
                 (lambda () ((cadr things) 1 2))
                 (lambda () (vector-ref (vector) 0))
                 (lambda () (quotient 1 (- (car things) 5)))
                 (lambda () (+ 1 (cadr things))))))
;=> ((#t #t #t #t #t #t))

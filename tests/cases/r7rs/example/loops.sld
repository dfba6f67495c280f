(define-library (example loops)
  (export repeat (rename listed table))
  (import (scheme base) (prefix (only (srfi 1) iota) list:))
  (begin
    (define (call-times count thunk)
      (when (> count 0) (thunk) (call-times (- count 1) thunk)))
    (define (early) (repeat 1 #f))

    (define-syntax repeat
      (er-macro-transformer
       (lambda (form rename compare)
         `(,(rename 'call-times) ,(cadr form) (,(rename 'lambda) () ,@(cddr form))))))

    (define-syntax listed
      (er-macro-transformer (lambda (form rename compare) (helper (cadr form) rename))))
    (define (helper count rename) (cons (rename 'list) (list:iota count)))

    (listed 2)))

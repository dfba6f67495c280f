;;; SRFI 2: an `and` that names its values.

(define-library (srfi 2)
  (export and-let*)
  (import (scheme base))
  (begin
    ;; A claw is (variable expression), (expression) or a variable. With no body, the last one gives the value.
    (define-syntax and-let*
      (syntax-rules ()
        ((_ ()) #t)
        ((_ () . body) (let () . body))
        ((_ ((variable test))) (let ((variable test)) variable))
        ((_ ((variable test) . claws) . body) (let ((variable test)) (and variable (and-let* claws . body))))
        ((_ ((test))) test)
        ((_ ((test) . claws) . body) (and test (and-let* claws . body)))
        ;; Binding it refuses anything but a variable.
        ((_ (variable . claws) . body) (begin (lambda (variable) #f) (and-let* ((variable) . claws) . body)))))))

;;; The read-eval-print loop, and the errors that come back to it.

;; The continuation that brings back the prompt, or #f if no REPL is running.
(define %return-to-prompt #f)

(define (repl)
  (%call/cc (lambda (continuation) (set! %return-to-prompt continuation)))
  (let loop ()
    (display "> ")
    (let ((form (read)))
      (cond ((eof-object? form) (newline))
            ;; The end of the line belongs to the expression, not to a read-char inside it.
            (else (%accept (%code #\newline))
                  (%print-result (eval form))
                  (loop))))))

(define (%print-result value)
  (if (not (eq? value (%no-value)))
      (begin (write value)
             (newline))))

;; An error that ends the program goes to standard error, on a host that has one.
(define (error message . values)
  (cond-expand
   ((and (primitive ##stderr-fd) (primitive ##read-char-fd))
    (if (not (if-feature eval %return-to-prompt #f))
        (##field0-set! %current-output (##stderr-fd))))
   (else))
  (display "error: ")
  (display message)
  (for-each (lambda (value) (display " ") (write value)) values)
  (newline)
  (if-feature eval (if %return-to-prompt (%return-to-prompt #f)))
  (%exit 1))

(define (exit . status)
  (%exit (%optional 'exit status 0)))

;;; The read-eval-print loop. It ends the program at the end of its input.

(define (repl)
  (%greet)
  ;; Every error comes back to this point.
  (%call/cc (lambda (continuation) (set! %return-to-prompt continuation)))
  (%abandon-ports!)
  (%make-room-for-prompt!)
  (%repl-loop))

(define (%abandon-ports!)
  (%abandon-dynamic-state!)
  (set! %loading-file "")
  (if (pair? %ports-in-use) (for-each %close-port %ports-in-use))
  (%restore-ports! '() %console-input %console-output))

(define (%repl-loop)
  (%console-fresh-line)
  (%print-to-console)
  (%emit (%code #\>))
  (%emit (%code #\space))
  (%read-eval-print)
  (%repl-loop))

(define (%read-eval-print)
  (set! %source %console-input)
  (let ((form (%read)))
    (cond ((eof-object? form) (%emit (%code #\newline)) (%exit 0))
          ;; The end of the line belongs to the expression, not to a read-char inside it.
          (else (%accept (%code #\newline))
                (%print-result (eval form))))))

(define (%print-result value)
  (%release-reserve!)
  (cond ((%tagged? value %values-tag) (for-each %print-result (##field0 value)))
        ((not (eq? value (%no-value)))
         (%print-to-console)
         (%print value #t)
         (%emit (%code #\newline)))))

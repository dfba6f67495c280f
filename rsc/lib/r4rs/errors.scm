;;; Errors. Each prints one line, such as "error: car: not a pair: 5", and never returns.

;; The message is a %text. `who` names the procedure that the user called, or is #f.
(define (%error who message . values)
  (%raise who (%text->string message) #t values))

;; (error message value ...), or (error 'who "message" value ...).
(define (error message . values)
  (if (and (symbol? message) (pair? values) (string? (car values)))
      (%raise message (car values) #f (cdr values))
      (%raise #f message #f values)))

;; The most characters of an error's line, not counting "error: " and the "..." that ends it.
(define %error-length-limit 200)

;; Every error ends up here. `colon?` asks for a colon between the message and the values.
(define (%raise who message colon? values)
  (if-feature eval (set! %on-bad-syntax #f))
  (if-feature exception-handlers (%offer-to-handlers who message colon? values))
  (%start-error-line)
  (%print-to-console)
  (%emit-text (%text "error: "))
  (set! %emit (%one-short-line %emit))
  (cond (who (%print who #f)
             (%emit-text (%text ": "))))
  (%print message #f)
  (if (and colon? (pair? values)) (%emit (%code #\:)))
  (%print-each values #t)
  (%end-error))

;; An error that ends the program goes to standard error, on a host that has one.
(cond-expand
 ((primitive ##stderr-fd)
  (define (%start-error-line)
    (set! %console-to-errors? (not (if-feature eval %return-to-prompt #f)))
    (%console-fresh-line)))
 (else (define-integrable (%start-error-line) (%console-fresh-line))))

;; Wraps the printer's output, so that a huge or circular value cannot make the line endless.
(define (%one-short-line emit)
  (let ((room %error-length-limit))
    (lambda (code)
      (set! room (- room 1))
      (cond ((>= room 0) (emit (if (< code (%code #\space)) (%code #\space) code)))
            (else (%print-to-console)
                  (%emit-text (%text "..."))
                  (%end-error))))))

;; The continuation that brings back the REPL's prompt, or #f if no REPL is running.
(define %return-to-prompt #f)

(define (%end-error)
  (if-feature exposed-lists (%restore-tags!))
  (%print-to-console)
  (%emit (%code #\newline))
  (if-feature eval
              (cond (%return-to-prompt (if-feature callers (%remember-callers!))
                                       (%return-to-prompt #f))))
  (%exit 1))

;;; Faults that a VM finds by itself

(define (%not-a-procedure x)
  (%procedure #f x))

(define (%wrong-argument-count procedure count)
  (%error (or (%procedure-name procedure) 'lambda) (%text "wrong number of arguments") count))

(define (%unbound-variable symbol)
  (%error #f (%text "unbound variable") symbol))

(define (%out-of-memory)
  (if-feature eval (%make-room-for-repl!))
  (if-feature eval (if %reading? (%discard-input #f)))
  (%error #f (%text "out of memory")))

;; A program that never reads need not hold the console's input.
;; No handler sees Ctrl-C, or it could not break a loop that has a guard in it.
(define (%interrupted)
  (if-feature exception-handlers (set! %dynamic-bindings '()))
  (if-feature input (%discard-input #t))
  (%error #f (%text "interrupted")))

;;; The procedures that the Rust crate's interpreter calls. No other program holds them.

;; Gives (#t . result), or (#f condition . its description) if the call raises what it does not handle.
(define (%embedded-call procedure arguments)
  (%guard (lambda () (cons #t (%apply procedure arguments)))
          (lambda (condition reraise) (cons #f (cons condition (%describe condition))))))

;; The same, while a closure that Scheme has called is waiting for the result.
(define (%embedded-callback procedure arguments)
  (%parameterize (list (cons %callback-key #t)) (lambda () (%embedded-call procedure arguments))))

;; Tidies up after a call that was stopped in mid-air, by a limit or by exit.
(define (%embedded-recover)
  (%abandon-ports!)
  (%restore-tags!)
  (%abandon-threads!))

(define (%embedded-eval text)
  (%eval-port (open-input-string text) %interaction))

(define (%embedded-define name value)
  (##field0-set! (%defined-place name %interaction) value))

(define (%embedded-library text exports)
  (let* ((port (open-input-string text)) (name (read port)))
    (define (part? x) (or (symbol? x) (and (%exact-integer? x) (>= x 0))))
    (%check (and (pair? name) (list? name) (equal? name (%filter part? name)) (eof-object? (read port)))
            'define-library "not the name of a library" text)
    (set! %libraries
          (cons (cons name (map (lambda (export) (cons (car export) (%make-cell (cadr export) (car export)))) exports))
                %libraries))))

(define (%embedded-error who message)
  (%raise who message #f '()))

(define (%embedded-write x)
  (let ((port (open-output-string)))
    (write x port)
    (get-output-string port)))

(define %description-length-limit 1000)

;; The line that the REPL would print, without its "error: ".
(define (%describe condition)
  (let ((codes '()) (room %description-length-limit))
    (%call/cc
     (lambda (stop)
       (set! %emit (lambda (code)
                     (set! codes (cons code codes))
                     (set! room (- room 1))
                     (if (eq? room 0) (begin (%emit-text "...") (stop #f)))))
       (%apply (lambda (who message colon? . irritants)
                 (cond (who (%print who #f) (%emit-text ": ")))
                 (%print message #f)
                 (if (and colon? (pair? irritants)) (%emit-text ":"))
                 (%print-each irritants #t))
               (%condition-parts condition))))
    (%codes->string codes)))

;;; R4RS 6.10.3: output, and the printer.

;; The procedure that takes each code of what is being printed.
(define %emit #f)

(define (%print-to who port)
  (set! %emit
        (%port-transfer (%open-port who (%output-port who (%optional who port %current-output))))))

(define-integrable (%print-to-console)
  (set! %emit (%port-transfer %console-output)))

(define (write x . port)
  (%print-to 'write port)
  (%print x #t)
  (%no-value))

(define (display x . port)
  (%print-to 'display port)
  (%print x #f)
  (%no-value))

(define (write-char char . port)
  (%print-to 'write-char port)
  (%emit (%char-code 'write-char char))
  (%no-value))

(define (newline . port)
  (%print-to 'newline port)
  (%emit (%code #\newline))
  (%no-value))

;;; The printer

(define (%emit-codes codes)
  (if (pair? codes)
      (begin (%emit (car codes))
             (%emit-codes (cdr codes)))))

(define-integrable (%emit-string string) (%emit-codes (%cells string)))

(define (%emit-text text)
  (%emit-codes (%cells (%text->string text))))

;; With `write?`, strings and characters are printed so that the reader gets them back.
(define (%print x write?)
  (cond ((number? x) (%emit-codes (%number->codes x 10)))
        ((symbol? x) (%print-symbol x write?)) ; seldom
        ((string? x) (if write? (%write-string x) (%emit-string x)))
        ((char? x) (if write? (%write-character (##field0 x)) (%emit (##field0 x))))
        ((or (pair? x) (null? x)) (%print-list x write?))
        ((vector? x) (%emit (%code #\#)) (%print-list (%cells x) write?))
        ;; Without eval, the names of most procedures are gone.
        ((procedure? x) (%print-named (%text "#<procedure") (if-feature eval (%procedure-name x) #f)))
        (else (%emit-text (%description x)))))

(define (%description x)
  (cond ((eq? x #t) (%text "#t"))
        ((eq? x #f) (%text "#f"))
        ((input-port? x) (%text "#<input-port>"))
        ((output-port? x) (%text "#<output-port>"))
        ((%tagged? x %promise-tag) (%text "#<promise>"))
        ((eof-object? x) (%text "#<eof>"))
        ((eq? x (%no-value)) (%text "#<unspecified>"))
        (else (%text "#<object>"))))

(define (%print-list list write?)
  (%emit (%code #\())
  (cond ((pair? list) (%print (car list) write?) (%print-each (cdr list) write?)))
  (%emit (%code #\))))

;; Prints each element after a space.
(define (%print-each list write?)
  (cond ((pair? list)
         (%emit (%code #\space))
         (%print (car list) write?)
         (%print-each (cdr list) write?))
        ((not (null? list))
         (%emit-text (%text " . "))
         (%print list write?))))

(define (%print-named opening name)
  (%emit-text opening)
  (if name (%print-each (list name) #f))
  (%emit (%code #\>)))

(define (%print-symbol symbol write?)
  (%emit-codes (%cells (%symbol-name symbol))))

(define (%write-string string)
  (%emit (%code #\"))
  (for-each (lambda (code)
              (let ((escape (assq code %string-escapes)))
                (cond (escape (%emit (%code #\\)) (%emit (##field0 (cdr escape))))
                      (else (%emit code)))))
            (%cells string))
  (%emit (%code #\")))

(define (%write-character code)
  (%emit-text (%text "#\\"))
  (let ((name (assq code %character-names)))
    (if name (%print (cdr name) #f) (%emit code))))

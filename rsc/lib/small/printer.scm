;;; R4RS 6.10.3: the printer.

(define (write x . port)
  (%print-to port)
  (%print x #t))

(define (display x . port)
  (%print-to port)
  (%print x #f))

(define (%emit-codes codes)
  (if (pair? codes)
      (begin (%emit (car codes))
             (%emit-codes (cdr codes)))))

(define (%emit-string string)
  (%emit-codes (%cells string)))

;; With `write?`, strings and characters are printed so that the reader gets them back.
(define (%print x write?)
  (cond ((number? x) (%emit-codes (%number->codes x 10)))
        ((pair? x) (%emit (%code #\()) (%print-elements x write?) (%emit (%code #\))))
        ((symbol? x) (%emit-string (%symbol-name x)))
        ((string? x) (if write? (%write-string x) (%emit-string x)))
        ((char? x) (if write? (%write-character (%code x)) (%emit (%code x))))
        ((vector? x) (%emit (%code #\#)) (%print (%cells x) write?))
        (else (%emit-string (cond ((eq? x '()) "()")
                                  ((eq? x #t) "#t")
                                  ((eq? x #f) "#f")
                                  ((procedure? x) "#<procedure>")
                                  (else "#<object>"))))))

(define (%print-elements list write?)
  (%print (car list) write?)
  (let ((rest (cdr list)))
    (cond ((pair? rest) (%emit (%code #\space)) (%print-elements rest write?))
          ((not (null? rest)) (%emit-string " . ") (%print rest write?)))))

(define (%write-string string)
  (%emit (%code #\"))
  (let loop ((codes (%cells string)))
    (if (pair? codes)
        (begin (if (memq (car codes) (%cells "\"\\")) (%emit (%code #\\)))
               (%emit (car codes))
               (loop (cdr codes)))))
  (%emit (%code #\")))

(define (%write-character code)
  (%emit-string "#\\")
  (cond ((eq? code (%code #\space)) (%emit-string "space"))
        ((eq? code (%code #\newline)) (%emit-string "newline"))
        (else (%emit code))))

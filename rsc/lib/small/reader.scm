;;; R4RS 7.1.2: the reader.

(define (read . port)
  (%read-from port)
  (%read))

;; Gives the unspecified value for a closing parenthesis.
(define (%read)
  (let ((code (%next-code)))
    (cond ((< code 0) %end-of-file)
          ((<= code (%code #\space)) (%read))
          ((eq? code (%code #\;)) (%skip-line) (%read))
          ((eq? code (%code #\()) (%read-list))
          ((eq? code (%code #\))) (%no-value))
          ((eq? code (%code #\")) (%sequence (%read-string) %string-tag))
          ((eq? code (%code #\')) (%read-quoted 'quote))
          ((eq? code (%code #\`)) (%read-quoted 'quasiquote))
          ((eq? code (%code #\,)) (%read-quoted (if (%accept (%code #\@)) 'unquote-splicing 'unquote)))
          ((eq? code (%code #\#)) (%read-after-hash code))
          (else (%read-atom code)))))

(define (%skip-line)
  (let ((code (%next-code)))
    (cond ((< code 0) code)
          ((eq? code (%code #\newline)) code)
          (else (%skip-line)))))

(define (%read-quoted keyword)
  (list keyword (%read)))

(define %dot (string->symbol "."))

(define (%read-list)
  (let ((x (%read)))
    (cond ((eq? x (%no-value)) '())
          ((eof-object? x) (error "unfinished list"))
          ((eq? x %dot) (car (%read-list)))
          (else (cons x (%read-list))))))

(define (%read-string)
  (let ((code (%next-code)))
    (cond ((< code 0) '())
          ((eq? code (%code #\")) '())
          ((eq? code (%code #\\))
           (cons (if (%accept (%code #\n)) (%code #\newline) (%next-code)) (%read-string)))
          (else (cons code (%read-string))))))

(define (%read-after-hash code)
  (cond ((%accept (%code #\()) (list->vector (%read-list)))
        ((%accept (%code #\\)) (%make-char (%read-character (%next-code))))
        ((memq (%downcase (%peek-code)) (%cells "tf")) (eq? (car (%read-word)) (%code #\t)))
        (else (%read-atom code))))

(define (%read-character first)
  (case (%read-atom first)
    ((space) (%code #\space))
    ((newline) (%code #\newline))
    (else first)))

(define (%read-atom first)
  (let ((codes (cons (%downcase first) (%read-word))))
    (or (%parse-number codes 10) (%intern codes))))

;; The codes up to the next delimiter, in lower case.
(define (%read-word)
  (if (or (<= (%peek-code) (%code #\space)) (memq (%peek-code) (%cells "()\";")))
      '()
      (cons (%downcase (%next-code)) (%read-word))))

;;; R4RS 6.10.2 and 7.1.2: the reader.
;;;
;;; A fault inside a datum is noted, and reported when the datum ends. What is left of a
;;; faulty definition is thus never mistaken for new expressions.

(define (read . port)
  (%read-from 'read port)
  (%read))

;; While a datum is being read: #t, or the first fault in it, as the arguments of %error.
(define %reading? #f)

;; Reads a datum from %source.
(define (%read)
  (set! %reading? #t)
  (set! %last-file #f)
  (let* ((item (%read-item))
         (datum (if (eof-object? item) item (%datum item)))
         (fault %reading?))
    (set! %reading? #f)
    (if (pair? fault) (%report-read-fault fault) datum)))

(define-integrable (%report-read-fault fault) (%apply %error fault))

;; Gives 0, which stands in for the faulty datum.
(define (%read-fault message value)
  (if (not (pair? %reading?))
      (set! %reading? (list (or (%last-place) 'read) message value)))
  0)

;; A fault whose value is the text of a token.
(define (%bad-token message codes)
  (%read-fault message (%sequence codes %string-tag)))

;;; Items. An item is a datum, the end of the file, or a mark: a dot or a closing bracket.
;;;
;;;   mark   [code, 0, 30]

(define %mark-tag 30)
(define-integrable (%make-mark code) (##rib code 0 %mark-tag))
(define-integrable (%mark? item) (%tagged? item %mark-tag))
(define-integrable (%mark-code mark) (##field0 mark))
(define-integrable (%bracket? mark) (not (eq? (%mark-code mark) (%code #\.))))

;; An item in a place where only a datum will do.
(define (%datum item)
  (cond ((%mark? item) (%bad-token (%text "unexpected") (list (%mark-code item))))
        ((eof-object? item) (%read-fault (%text "unexpected") item))
        (else item)))

;; A closing bracket is put back, so that it still ends the list around it.
(define (%read-datum)
  (let ((item (%read-item)))
    (if (and (%mark? item) (%bracket? item))
        (%set-port-state! %source (cons (%mark-code item) (%port-state %source))))
    (%datum item)))

(define (%read-item)
  (let skip ((codes (%waiting-codes)))
    (let ((code (##field0 codes)))
      (cond ((> code (%code #\space))
             (%set-port-state! %source (##field1 codes))
             (%read-starting-with code))
            ((< code 0) %end-of-file)
            (else (skip (%or-refill (##field1 codes))))))))

;; Letters, digits and most signs: the common starts of a symbol or a number.
(define-integrable (%plain-start? code)
  (if (>= code (%code #\a))
      (<= code (%code #\z))
      (and (>= code (%code #\*)) (<= code (%code #\9)) (not (eq? code (%code #\,))))))

(define (%read-starting-with code)
  (cond ((eq? code (%code #\()) (%read-list (%code #\))))
        ((%plain-start? code) (%read-atom code))
        ((or (eq? code (%code #\))) (eq? code (%code #\]))) (%make-mark code))
        ((eq? code (%code #\')) (%read-abbreviation 'quote))
        ((eq? code (%code #\`)) (%read-abbreviation 'quasiquote))
        ((eq? code (%code #\,))
         (%read-abbreviation (if (%accept (%code #\@)) 'unquote-splicing 'unquote)))
        ((eq? code (%code #\[)) (%read-list (%code #\])))
        ((eq? code (%code #\")) (%read-string))
        ((eq? code (%code #\#)) (%read-after-hash))
        ((eq? code (%code #\;)) (%skip-line))
        ;; EF BB BF is UTF-8's byte-order mark; UTF-16's starts with FE or FF.
        ((< code #xEF) (%read-atom code))
        ((>= code #xFE) (%read-fault (%text "not UTF-8 text, it has the byte") code))
        ((and (%accept #xBB) (%accept #xBF)) (%read-item)) ; seldom
        (else (%read-atom code))))

(define (%read-abbreviation keyword)
  (list keyword (%read-datum)))

;; The elements are added at the end of a list, whose first pair is only a handle.
(define (%read-list closer)
  (let ((handle (list #f)))
    (let loop ((last handle))
      (let ((item (%read-item)))
        (cond ((%mark? item)
               (cond ((eq? (%mark-code item) closer) (cdr handle))
                     ((%bracket? item) (%datum item))
                     (else (let ((tail (%read-list closer))) ; seldom
                             (if (and (not (eq? last handle)) (pair? tail) (null? (cdr tail)))
                                 (begin (set-cdr! last (car tail)) (cdr handle))
                                 (%datum item))))))
              ((eof-object? item) (%read-fault (%text "input ends inside a list") (cdr handle)))
              (else (##field1-set! last (list item))
                    (loop (##field1 last))))))))

;;; Comments. Each gives the item that follows it.

(define (%skip-line)
  (let ((code (%next)))
    (if (or (< code 0) (eq? code (%code #\newline)) (eq? code %return-code))
        (%read-item)
        (%skip-line))))

(define (%skip-block depth)
  (if (eq? depth 0)
      (%read-item)
      (let ((code (%next)))
        (cond ((< code 0) (%read-fault (%text "input ends inside a comment") %end-of-file))
              ((and (eq? code (%code #\|)) (%accept (%code #\#))) (%skip-block (- depth 1)))
              ((and (eq? code (%code #\#)) (%accept (%code #\|))) (%skip-block (+ depth 1)))
              (else (%skip-block depth))))))

;;; Tokens

(define-integrable (%delimiter? code)
  (if (<= code (%code #\)))
      (or (<= code (%code #\space)) (>= code (%code #\()) (eq? code (%code #\")))
      (and (<= code (%code #\]))
           (or (eq? code (%code #\;)) (eq? code (%code #\[)) (eq? code (%code #\]))))))

(define-integrable (%fold-case code)
  (if (and (<= code (%code #\Z)) (>= code (%code #\A)) (not (memq %source %ports-keeping-case)))
      (+ code %case-distance)
      code))

;; The codes up to the next delimiter, after a first one that has been taken already.
(define (%read-token first)
  (let scan ((codes (%port-state %source)) (code first))
    (cons (%fold-case code)
          (let* ((codes (%or-refill codes)) (code (##field0 codes)))
            (cond ((%delimiter? code) (%set-port-state! %source codes) '())
                  (else (scan (##field1 codes) code)))))))

(define (%read-atom first)
  (let ((codes (%read-token first)))
    (cond ((> first (%code #\9)) (%intern codes))
          ((pair? (cdr codes)) (or (%token->number (map %downcase codes)) (%intern codes)))
          ((>= first (%code #\0)) (- first (%code #\0)))
          ((eq? first (%code #\.)) (%make-mark first))
          (else (%intern codes)))))

(define (%token->number codes)
  (let ((n (and (not (%name-of-unit? codes)) (%parse-number codes 10))))
    (if (eq? n #t)
        (%bad-token (if-feature (and flonum ratnum compnum) (%text "no such number") (%text "only integers exist"))
                    codes)
        n)))

;; Programs of this report use +i and -i as names. So they are variables, which start with those numbers.
(define-integrable (%name-of-unit? codes)
  (and (%sign? (car codes)) (%spelled? (cdr codes) 'i)))

(define (%read-after-hash)
  (cond ((%accept (%code #\())
         (let ((elements (%read-list (%code #\)))))
           (if (list? elements)
               (%sequence elements %vector-tag)
               (%datum (%make-mark (%code #\.))))))
        ((%accept (%code #\\)) (%read-character))
        ((%accept (%code #\|)) (%skip-block 1))
        ((%accept (%code #\;)) (%read-datum) (%read-item))
        (else (%read-hash-token (map %downcase (%read-token (%code #\#)))))))

(define (%read-hash-token codes)
  (let ((name (cdr codes)))
    (cond ((or (%spelled? name 't) (%spelled? name 'true)) #t)
          ((or (%spelled? name 'f) (%spelled? name 'false)) #f)
          ((%token=? codes (%text "#!fold-case")) (%read-on-folding #t))
          ((%token=? codes (%text "#!no-fold-case")) (%read-on-folding #f))
          ((%token=? codes (%text "#lang")) (%read-language))
          ;; The first line of a script: "#!/usr/bin/env ..." or "#! /usr/bin/env ...".
          ((and (pair? name)
                (eq? (car name) (%code #\!))
                (or (null? (cdr name)) (memq (%code #\/) name)))
           (%skip-line))
          (else (or (%token->number codes) (%bad-token (%text "unknown syntax") codes))))))

;;; Directives. Each holds for the rest of its port, and gives the item that follows it.

(define (%token=? codes text)
  (equal? codes (%cells (%text->string text))))

(define %ports-keeping-case '())

(define (%read-on-folding fold?)
  (let ((others (%filter (lambda (port) (and (%port-state port) (not (eq? port %source)))) %ports-keeping-case)))
    (set! %ports-keeping-case (if fold? others (cons %source others))))
  (%read-item))

;; Racket's name for the language of a file. Its `r5rs` folds case, and its `sicp` does not.
(define (%read-language)
  (%skip-blanks)
  (let ((name (map %downcase (%read-any-token))))
    (cond ((%token=? name (%text "r5rs")) (%read-on-folding #t))
          ((%token=? name (%text "sicp")) (%read-on-folding #f))
          (else (%bad-token (%text "#lang must be sicp or r5rs") name)))))

;; A token that may be empty.
(define (%read-any-token)
  (if (%delimiter? (%peek-code)) '() (%read-token (%next))))

;;; Characters and strings

(define %return-code 13)

;; The printer uses these tables too.
(define %character-names '((32 . space) (10 . newline) (9 . tab) (13 . return) (0 . null)))
(define %string-escapes '((34 . #\") (92 . #\\) (10 . #\n) (9 . #\t) (13 . #\r)))

;; The code of the first entry of a table whose cdr is the same as x, or #f.
(define (%code-for same? x table)
  (cond ((null? table) #f)
        ((same? x (cdr (car table))) (car (car table)))
        (else (%code-for same? x (cdr table)))))

;; Names that are read, but not printed.
(define %other-character-names
  '((0 . nul) (7 . alarm) (8 . backspace) (10 . linefeed) (12 . page) (27 . escape) (27 . altmode)
    (127 . delete) (127 . rubout)))

;; Only a letter or a digit can start a name. A byte above 127 starts a character that is more than a byte.
(define (%read-character)
  (let ((first (%next)))
    (cond ((< first 0) (%datum %end-of-file))
          ((or (%delimiter? first) (and (< first 128) (>= (%digit-value (%downcase first)) 36)))
           (%make-char first))
          (else (let* ((token (%read-token first))
                       (name (map %downcase token))
                       (code (cond ((null? (cdr name)) first)
                                   ((%code-for %spelled? name %character-names))
                                   ((%code-for %spelled? name %other-character-names))
                                   (else (and (eq? (car name) (%code #\x)) (%hexadecimal-code (cdr name)))))))
                  (if code
                      (%make-char code)
                      (%bad-token (%text "unknown character name") token)))))))

;; The character code that the digits stand for, or #f.
(define (%hexadecimal-code digits)
  (let ((code (%parse-digits (map %downcase digits) 16 1)))
    (and (%fixnum? code) (%character-code? code) code)))

(define (%read-string)
  (let loop ((codes '()))
    (let ((code (%next)))
      (cond ((eq? code (%code #\")) (%codes->string codes))
            ((eq? code (%code #\\)) (loop (%read-escape codes)))
            ((< code 0) (%read-fault (%text "input ends inside a string") (%codes->string codes)))
            ;; However the file ends its lines, the string gets a newline.
            ((eq? code %return-code)
             (%accept (%code #\newline))
             (loop (cons (%code #\newline) codes)))
            (else (loop (cons code codes)))))))

;; Escapes that are read, but not printed.
(define %other-string-escapes '((7 . #\a) (8 . #\b) (124 . #\|) (39 . #\')))

;; Adds to the codes what the escape after a backslash stands for.
(define (%read-escape codes)
  (let* ((code (%next)) (char (%code->char code)))
    (cond ((or (%code-for eqv? char %string-escapes) (%code-for eqv? char %other-string-escapes))
           => (lambda (escaped) (cons escaped codes)))
          ((eq? (%downcase code) (%code #\x))
           (let ((digits (%read-any-token)))
             (cons (or (and (%accept (%code #\;)) (%hexadecimal-code digits))
                       (%bad-token (%text "bad \\x escape") digits))
                   codes)))
          ;; A backslash at the end of a line joins the next line to it.
          ((if (%blank? code) (%at-line-end?) (%line-end? code)) (%skip-blanks) codes)
          (else (cons (%read-fault (%text "unknown escape in a string") char) codes)))))

(define (%blank? code)
  (or (eq? code (%code #\space)) (eq? code (%code #\tab))))

(define (%skip-blanks)
  (if (%blank? (%peek-code)) (begin (%next) (%skip-blanks))))

;; Takes the rest of the line, if it has only blanks.
(define (%at-line-end?)
  (%skip-blanks)
  (and (<= (%peek-code) %return-code) (%line-end? (%next))))

;; Takes the line feed too, if the code is the carriage return before it.
(define (%line-end? code)
  (or (< code 0)
      (eq? code (%code #\newline))
      (and (eq? code %return-code) (or (%accept (%code #\newline)) #t))))

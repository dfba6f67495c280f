;;; R7RS 2 and 7.1.1: what the reader takes beyond R4RS's syntax.

(define-override %character-names
  '((32 . space) (10 . newline) (9 . tab) (0 . null) (7 . alarm) (8 . backspace) (13 . return)
    (27 . escape) (127 . delete)))

;; The printer starts after the two quotes, as it escapes only the one that encloses the text.
(define-override %string-escapes
  '((124 . #\|) (34 . #\") (92 . #\\) (10 . #\n) (9 . #\t) (13 . #\r) (7 . #\a) (8 . #\b)))

(define-override (%delimiter? code)
  (or (eq? code (%code #\|)) (%r4rs/%delimiter? code)))

;;; Case. It matters in symbols and in the names of characters, unless the port says #!fold-case.

(define-override (%fold-case code) code)

(define-override (%read-on-folding fold?)
  (%add-property! %source 'fold fold?)
  (%read-item))

(define (%as-port-folds codes)
  (if (%port-property %source 'fold) (%foldcase-codes codes) codes))

(define-override (%read-atom first)
  (let ((codes (%read-token first)))
    (cond ((and (eq? first (%code #\.)) (null? (cdr codes))) (%make-mark first))
          ((and (<= first (%code #\9)) (%token->number (map %downcase codes))))
          (else (%intern (%as-port-folds codes))))))

(define-override (%read-starting-with code)
  (cond ((eq? code (%code #\|)) (%read-barred-symbol))
        ((or (< code #x80) (if-feature unicode #f #t)) (%r4rs/%read-starting-with code))
        ((if-feature unicode (eq? code %byte-order-mark) #f) (%read-item))
        (else (%read-atom code))))

(define %byte-order-mark #xFEFF)

;;; Symbols between bars

(define (%read-barred-symbol)
  (let loop ((codes '()))
    (let ((code (%next)))
      (cond ((eq? code (%code #\|)) (%intern (%reverse-onto codes '())))
            ((eq? code (%code #\\)) (loop (%read-escape codes)))
            ((< code 0) (%read-fault (%text "input ends inside a symbol") (%codes->string codes)))
            (else (loop (cons code codes)))))))

;;; After a #

(define-override (%read-after-hash)
  (if (%digit? (%peek-code)) (%read-label 0) (%r4rs/%read-after-hash)))

(define-override (%read-hash-token codes)
  (if (and (%spelled? (cdr codes) 'u8) (%accept (%code #\()))
      (%read-bytevector)
      (%r4rs/%read-hash-token codes)))

(define (%read-bytevector)
  (let ((elements (%read-list (%code #\)))))
    (let check ((rest elements))
      (cond ((null? rest) (%list->bytevector elements))
            ((and (pair? rest) (%byte? (car rest))) (check (cdr rest)))
            (else (%read-fault (%text "not a list of bytes") elements))))))

;;; Datum labels. Inside its own datum a label reads as a placeholder, which is replaced afterwards.
;;;
;;;   placeholder   [has it been referred to?, 0, 18]

;; (number . datum or placeholder) for each label in the outermost datum so far.
(define %labels '())

(define (%read-label number)
  (cond ((%digit? (%peek-code)) (%read-label (+ (* number 10) (- (%next) (%code #\0)))))
        ((%accept (%code #\=)) (%read-labelled number))
        ((and (%accept (%code #\#)) (assv number %labels))
         => (lambda (label)
              (if (%tagged? (cdr label) %placeholder-tag) (##field0-set! (cdr label) #t))
              (cdr label)))
        (else (%read-fault (%text "unknown label") number))))

(define (%read-labelled number)
  (let ((placeholder (##rib #f 0 %placeholder-tag)))
    (set! %labels (cons (cons number placeholder) %labels))
    (let ((datum (%read-datum)))
      (cond ((eq? datum placeholder) (%read-fault (%text "a label stands only for itself") number))
            (else (for-each (lambda (label) (if (eq? (cdr label) placeholder) (set-cdr! label datum))) %labels)
                  (if (##field0 placeholder) (%replace-placeholder! placeholder datum))
                  datum)))))

;; The marks keep the walk from going round the cycles that inner labels have made.
(define (%replace-placeholder! placeholder datum)
  (define visit (##rib #f 0 %visit-tag))
  (define (walk x)
    (cond ((pair? x)
           (%mark! x visit)
           (if (eq? (##field0 x) placeholder) (##field0-set! x datum) (walk (##field0 x)))
           (if (eq? (##field1 x) placeholder) (##field1-set! x datum) (walk (##field1 x))))
          ((vector? x)
           (%fold (lambda (i element) (if (eq? element placeholder) (vector-set! x i datum)) (+ i 1)) 0 (%cells x))
           (%mark! x visit)
           (for-each walk (%cells x)))))
  (walk datum)
  (%restore-tags!))

(define-override (%read)
  (set! %labels '())
  (%r4rs/%read))

(define-override (%report-read-fault fault)
  (%apply %error-of-kind (cons 'read fault)))

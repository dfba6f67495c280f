;;; R7RS 6.13: string ports, and reading a line.
;;;
;;; R4RS and R7RS lay out their ports differently, so each has its own %memory-output-port and %port-contents.

;; A procedure that gives each element in turn, and then -1.
(define (%generator elements)
  (lambda ()
    (if (null? elements)
        -1
        (let ((element (car elements)))
          (set! elements (cdr elements))
          element))))

(cond-expand
 ((primitive %make-array) (##include-once (ribbit "native/memory-ports")))
 (else
  (define (%list->port codes)
    (%make-port %input-port-tag (%generator codes) list))

  (define (open-input-string string)
    (%list->port (list-copy (%string-codes 'open-input-string string))))

  (define (open-output-string)
    (let ((codes '()))
      (%memory-output-port (lambda (code) (set! codes (cons code codes)))
                           (lambda () (%reverse-onto codes '())))))

  (define (get-output-string port)
    (%sequence (%port-contents 'get-output-string port #f) %string-tag))))

;; A line ends with a line feed, a carriage return, or both.
(define (read-line . port)
  (%read-from 'read-line port)
  (if (< (%peek-code) 0)
      %end-of-file
      (%rest-of-line)))

(cond-expand
 ((and (primitive %make-array) (primitive %read-ascii))
  (define (%rest-of-line)
    (let loop ((pieces '()) (codes '()))
      (let ((code (%next)))
        (cond ((%line-end? code)
               (%join (%reverse-onto pieces (if (null? codes) codes (list (%codes->string codes))))
                      (%strings-are-bytes?)
                      %string-tag))
              ((%read-run code)
               => (lambda (run) (loop (cons run (cons (%codes->string (cons code codes)) pieces)) '())))
              (else (loop pieces (cons code codes))))))))
 (else
  (define-integrable (%rest-of-line)
    (let loop ((codes '()))
      (let ((code (%next)))
        (if (%line-end? code) (%codes->string codes) (loop (cons code codes))))))))

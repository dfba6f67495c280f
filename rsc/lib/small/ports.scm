;;; R4RS 6.10: ports, and input and output of characters.
;;;
;;;   input port    [handle, the code that was peeked at or #f, 8]
;;;   output port   [handle, #f, 9]

;; What a handle is depends on the host. Each gives the next code, or a negative one at the end, with
;; %get-code, and takes one with %put-code.
(cond-expand
 ((host hack)
  (define %console-input-handle #f)
  (define %console-output-handle #f)
  (define (%get-code handle) (if handle (%read-code handle) (%console-read)))
  (define (%put-code code handle) (if handle (%write-code code handle) (%console-write code)))
  (define %close-input %close)
  (define %close-output %close)
  (##include-once (ribbit "small/files")))
 ((primitive ##read-char-fd)
  (define %console-input-handle (##stdin-fd))
  (define %console-output-handle (##stdout-fd))
  (define (%get-code handle) (let ((code (##read-char-fd handle))) (if (null? code) -1 code)))
  (define-integrable (%put-code code handle) (##write-char-fd code handle))
  (define-integrable (%open-input name) (##get-fd-input-file name))
  (define-integrable (%open-output name) (##get-fd-output-file name))
  (define-integrable (%close-input handle) (##close-input-fd handle))
  (define-integrable (%close-output handle) (##close-output-fd handle))
  (##include-once (ribbit "small/files")))
 (else
  (define %console-input-handle #f)
  (define %console-output-handle #f)
  (define-integrable (%get-code handle) (##getchar))
  (define-integrable (%put-code code handle) (##putchar code))))

(define %current-input (##rib %console-input-handle #f %input-port-tag))
(define %current-output (##rib %console-output-handle #f %output-port-tag))

(define (current-input-port) %current-input)
(define (current-output-port) %current-output)

;;; Input

(define %end-of-file (##rib 0 0 %singleton-tag))

(define (eof-object? x) (eq? x %end-of-file))

;; The port that is being read.
(define %source #f)

(define (%read-from port)
  (set! %source (%optional 'read port %current-input)))

(define (%peek-code)
  (if (not (##field1 %source))
      (##field1-set! %source (%get-code (##field0 %source))))
  (##field1 %source))

(define (%next-code)
  (let ((code (%peek-code)))
    (##field1-set! %source #f)
    code))

;; Takes the next code if it is this one.
(define (%accept code)
  (and (eq? (%peek-code) code) (%next-code)))

(define (%code->char code)
  (if (< code 0) %end-of-file (%make-char code)))

(define (read-char . port)
  (%read-from port)
  (%code->char (%next-code)))

(define (peek-char . port)
  (%read-from port)
  (%code->char (%peek-code)))

;;; Output

;; The port that is being written.
(define %sink #f)

(define (%print-to port)
  (set! %sink (%optional 'write port %current-output)))

(define (%emit code)
  (%put-code code (##field0 %sink))
  (%no-value))

(define (write-char char . port)
  (%print-to port)
  (%emit (%char-code 'write-char char)))

(define (newline . port)
  (%print-to port)
  (%emit (%code #\newline)))

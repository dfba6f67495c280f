;;; R4RS 6.10.2: input.

(define %end-of-file (##rib 0 0 %singleton-tag))

(define (eof-object? x) (eq? x %end-of-file))

;;; Codes

;; The port that is being read.
(define %source #f)

(define (%read-from who port)
  (set! %source (%open-port who (%input-port who (%optional who port %current-input)))))

;; The next code, which stays in the port, or -1 at the end.
(define (%peek-code)
  (if (eq? (%port-state %source) #t)
      (%set-port-state! %source ((%port-transfer %source))))
  (%port-state %source))

;; Takes the next code. The end of the input stays for ever.
(define (%next)
  (let ((code (%peek-code)))
    (if (>= code 0) (%set-port-state! %source #t))
    code))

;; Takes the next code if it is this one.
(define (%accept code)
  (and (eq? (%peek-code) code) (%next)))

(define (%code->char code)
  (if (< code 0) %end-of-file (%make-char code)))

(define (read-char . port)
  (%read-from 'read-char port)
  (%code->char (%next)))

(define (peek-char . port)
  (%read-from 'peek-char port)
  (%code->char (%peek-code)))

(define (char-ready? . port)
  (%read-from 'char-ready? port)
  (or (not (eq? %source %console-input))
      (%fixnum? (%port-state %source))
      (%console-ready?)))

;; Forgets the rest of the line that was typed.
(define (%discard-input)
  (%set-port-state! %console-input #t)
  (%console-discard))

(##include-once (ribbit "r4rs/reader"))

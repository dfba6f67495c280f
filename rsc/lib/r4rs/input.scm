;;; R4RS 6.10.2: input.

(define %end-of-file (##rib 0 0 %singleton-tag))

(define-integrable (eof-object? x) (eq? x %end-of-file))

;;; Codes

;; The port that is being read.
(define %source #f)

(define (%read-from who port)
  (set! %source (%open-port who (%input-port who (%optional who port %current-input)))))

;; Gets more codes for a port that has none waiting. The end of the input is an endless list of -1.
(define (%refill)
  (use-feature input)
  (let* ((more ((%port-transfer %source)))
         (codes (if (pair? more) more (list more))))
    (if (< (car codes) 0) (set-cdr! codes codes))
    (%set-port-state! %source codes)
    codes))

(define-integrable (%or-refill codes) (if (pair? codes) codes (%refill)))

;; The codes that wait to be read: at least one.
(define-integrable (%waiting-codes) (%or-refill (%port-state %source)))

;; The next code, which stays in the port, or -1 at the end.
(define (%peek-code)
  (car (%waiting-codes)))

;; Takes the next code.
(define (%next)
  (let ((codes (%waiting-codes)))
    (%set-port-state! %source (cdr codes))
    (car codes)))

;; Takes the next code if it is this one.
(define (%accept code)
  (let ((codes (%waiting-codes)))
    (and (eq? (car codes) code)
         (begin (%set-port-state! %source (cdr codes)) #t))))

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
      (pair? (%port-state %source))
      (%console-ready?)))

;; Forgets the rest of the line that was typed.
(define (%discard-input interrupted?)
  (%set-port-state! %console-input #t)
  (%console-discard interrupted?))

(##include-once (ribbit "r4rs/reader"))

;;; Reading and writing a character at a time. A loop mostly keeps to one port, so that port is checked only once,
;;; and the console is reached without a call through its port.

(define %checked-input (list #f))
(define %checked-output (list #f))

;; R7RS has its own of these, since its current ports are parameters and its console has UTF-8.
(define-integrable (%default-input) %current-input)
(define-integrable (%default-output) %current-output)
(define-integrable (%console-input-plain?) (not %transcript))
(define-integrable (%console-character byte) byte)
(define-integrable (%console-output-plain? code) (not %transcript))

(define-override (read-char . port) (%read-char (%optional 'read-char port (%default-input))))
(define-integrable (read-char) (%read-char (%default-input)))
(define-integrable (read-char port) (%read-char port))

(define (%read-char port)
  (if (and (eq? port %checked-input) (null? (%port-state port)))
      (let ((code (if (and (eq? port %console-input) (%console-input-plain?))
                      (%console-character (%console-read))
                      ((%port-transfer port)))))
        (if (>= code 0) (%make-char code) (%note-end! port)))
      (begin (%read-from 'read-char (list port))
             (set! %checked-input port)
             (%code->char (%next)))))

(define (%note-end! port)
  (%set-port-state! port (list -1))
  (set-cdr! (%port-state port) (%port-state port))
  %end-of-file)

(define-override (write-char char . port) (%write-char char (%optional 'write-char port (%default-output))))
(define-integrable (write-char char) (%write-char char (%default-output)))
(define-integrable (write-char char port) (%write-char char port))

(define (%write-char char port)
  (cond ((and (eq? port %console-output) (char? char) (%console-output-plain? (##field0 char)))
         (%console-write (##field0 char)))
        (else (cond ((not (and (eq? port %checked-output) (%port-state port)))
                     (%print-to 'write-char (list port))
                     (set! %checked-output port)))
              ((%port-transfer port) (%quick-code 'write-char char))))
  (%no-value))

;;; Reading and writing a character at a time. A loop mostly keeps to one port, so that port is checked only once.

(define %checked-input (list #f))
(define %checked-output (list #f))

(define-integrable (%default-input) %current-input)
(define-integrable (%default-output) %current-output)

(define-override (read-char . port) (%read-char (%optional 'read-char port (%default-input))))
(define-integrable (read-char) (%read-char (%default-input)))
(define-integrable (read-char port) (%read-char port))

(define (%read-char port)
  (if (and (eq? port %checked-input) (null? (%port-state port)))
      (let ((code ((%port-transfer port))))
        (cond ((>= code 0) (%make-char code))
              (else (%note-end! port) %end-of-file)))
      (begin (%read-from 'read-char (list port))
             (set! %checked-input port)
             (%code->char (%next)))))

(define (%note-end! port)
  (%set-port-state! port (list -1))
  (set-cdr! (%port-state port) (%port-state port)))

(define-override (write-char char . port) (%write-char char (%optional 'write-char port (%default-output))))
(define-integrable (write-char char) (%write-char char (%default-output)))
(define-integrable (write-char char port) (%write-char char port))

(define (%write-char char port)
  (cond ((not (and (eq? port %checked-output) (%port-state port)))
         (%print-to 'write-char (list port))
         (set! %checked-output port)))
  ((%port-transfer port) (if (char? char) (##field0 char) (%char-code 'write-char char)))
  (%no-value))

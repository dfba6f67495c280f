;;; R4RS 6.10.1: ports.
;;;
;;;   input port    [(get . close), state, 8]   (get) gives a code, a list of them, or -1 at the end
;;;   output port   [(put . close), state, 9]   (put code) writes one
;;;
;;; The state is #f once the port is closed. Before that it is #t, or a list of the codes that
;;; have been got but not yet read.
;;; The console's ports have #f for `close`, and stay open.

(define (%make-port tag transfer close)
  (##rib (cons transfer close) #t tag))

(define-integrable (%port-procedures port) (##field0 port))
(define-integrable (%port-transfer port) (car (%port-procedures port)))
(define-integrable (%port-state port) (##field1 port))
(define-integrable (%set-port-state! port state) (##field1-set! port state))

(define %console-input (##rib (cons %console-read-line #f) #t %input-port-tag))
(define %console-output (##rib (cons %console-write #f) #t %output-port-tag))

(define %current-input %console-input)
(define %current-output %console-output)

(define (current-input-port) %current-input)
(define (current-output-port) %current-output)

(define (%input-port who x)
  (%check (input-port? x) who "not an input port" x)
  x)

(define (%output-port who x)
  (%check (output-port? x) who "not an output port" x)
  x)

(define (%open-port who port)
  (%check (%port-state port) who "port is closed" port)
  port)

;;; Files

(define (%open-file who open name)
  (or (open (%string who name))
      (%error who (%open-failure) name)))

;; Gives the port of a file that has just been opened. native/runs.scm takes note of it.
(define-integrable (%file-port handle port) port)

(define (%handle->input-port handle)
  (%file-port handle (%make-port %input-port-tag (lambda () (%read-code handle)) (lambda () (%close handle)))))

(define (%open-input-file who name)
  (let ((port (%handle->input-port (%open-file who %open-input name))))
    (set-car! (%port-procedures port) (%counting-lines name (%port-transfer port)))
    port))

;; The file that the last code came from, or #f, and its line. Faults in source text show them.
(define %last-file #f)
(define %last-line 0)

(define (%counting-lines name get)
  (let ((line 1))
    (lambda ()
      (set! %last-file name)
      (set! %last-line line)
      (let ((code (get)))
        (if (eq? code (%code #\newline)) (set! line (+ line 1)))
        code))))

;; "FILE:LINE", or #f.
(define (%last-place)
  (and %last-file (string-append %last-file ":" (number->string %last-line))))

(define (%open-output-file who name)
  (let ((handle (%open-file who %open-output name)))
    (define (check written?)
      (%check written? #f "cannot write to file" name))
    (%file-port handle
                (%make-port %output-port-tag
                            (lambda (code) (check (%write-code code handle)))
                            (lambda () (check (%close handle)))))))

(define (open-input-file name) (%open-input-file 'open-input-file name))
(define (open-output-file name) (%open-output-file 'open-output-file name))

(define (%close-port port)
  (let ((close (cdr (%port-procedures port))))
    (if (and close (%port-state port))
        (begin (%set-port-state! port #f)
               (close)))
    (%no-value)))

(define (close-input-port port) (%close-port (%input-port 'close-input-port port)))
(define (close-output-port port) (%close-port (%output-port 'close-output-port port)))

;; The ports of the calls below that have not returned. The REPL closes them after an error.
(define %ports-in-use '())

;; Calls the procedure with the port, then closes it and restores the current ports.
(define (%call-with-port port procedure)
  (let ((in-use %ports-in-use) (input %current-input) (output %current-output))
    (set! %ports-in-use (cons port in-use))
    (let ((result (procedure port)))
      (%restore-ports! in-use input output)
      (%close-port port)
      result)))

(define (%restore-ports! in-use input output)
  (set! %ports-in-use in-use)
  (set! %current-input input)
  (set! %current-output output))

;; The procedure is checked first, so that a mistake in the call does not empty a file.
(define (%call-with-file who open name procedure)
  (%procedure who procedure)
  (%call-with-port (open who name) procedure))

(define (call-with-input-file name procedure)
  (%call-with-file 'call-with-input-file %open-input-file name procedure))

(define (call-with-output-file name procedure)
  (%call-with-file 'call-with-output-file %open-output-file name procedure))

(define (%with-file who open name thunk)
  (%procedure who thunk)
  (%call-with-port (open who name)
                   (lambda (port)
                     (if (input-port? port) (set! %current-input port) (set! %current-output port))
                     (thunk))))

(define (with-input-from-file name thunk)
  (%with-file 'with-input-from-file %open-input-file name thunk))

(define (with-output-to-file name thunk)
  (%with-file 'with-output-to-file %open-output-file name thunk))

;;; R4RS 6.10: files, on the hosts that have them.

(define (%file-port handle name tag)
  (if handle
      (##rib handle #f tag)
      (error "cannot open" name)))

(define (open-input-file name) (%file-port (%open-input name) name %input-port-tag))
(define (open-output-file name) (%file-port (%open-output name) name %output-port-tag))

;; A closed port has no handle, since the host may give the same one to another file.
(define (%close-port port)
  (let ((handle (##field0 port)))
    (if handle (if (input-port? port) (%close-input handle) (%close-output handle))))
  (%set-port-handle! port #f))

(define-integrable (%set-port-handle! port handle)
  (begin (##field0-set! port handle) (%no-value)))

(define close-input-port %close-port)
(define close-output-port %close-port)

(define (%call-with-port port procedure)
  (let ((result (procedure port)))
    (%close-port port)
    result))

(define (call-with-input-file name procedure) (%call-with-port (open-input-file name) procedure))
(define (call-with-output-file name procedure) (%call-with-port (open-output-file name) procedure))

(define (load name)
  (call-with-input-file name %load-port))

(define (%load-port port)
  (let ((form (read port)))
    (if (not (eof-object? form))
        (begin (eval form)
               (%load-port port)))))

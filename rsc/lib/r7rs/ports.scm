;;; R7RS 6.13.1: ports.
;;;
;;;   port   [((transfer . close) . properties), state, 8 or 9], otherwise as in R4RS
;;;
;;; The properties are an association list. A binary port has `binary`, and its codes are bytes.
;;; An output port may have a thunk for `flush` and one for `contents`; the reader adds `fold`.

(define-override (%make-port tag transfer close)
  (##rib (cons (cons transfer close) '()) #t tag))

(define-override (%port-procedures port) (car (##field0 port)))

(define (%port-property port name)
  (let ((entry (assq name (cdr (##field0 port)))))
    (and entry (cdr entry))))

;; Gives the port.
(define (%add-property! port name value)
  (set-cdr! (##field0 port) (cons (cons name value) (cdr (##field0 port))))
  port)

(define (%binary port) (%add-property! port 'binary #t))

(define (port? x) (or (input-port? x) (output-port? x)))
(define (binary-port? x) (and (port? x) (%port-property x 'binary)))
(define (textual-port? x) (and (port? x) (not (%port-property x 'binary))))

(define (%port who x)
  (%check (port? x) who "not a port" x)
  x)

(define (input-port-open? port)
  (and (input-port? (%port 'input-port-open? port)) (%port-state port) #t))

(define (output-port-open? port)
  (and (output-port? (%port 'output-port-open? port)) (%port-state port)))

(define (close-port port) (%close-port (%port 'close-port port)))

(define (call-with-port port procedure)
  (%call-with-port (%port 'call-with-port port) (%procedure 'call-with-port procedure)))

;; R4RS's also keeps a list of the ports, which would grow with every escape to a guard.
(define-override (%call-with-port port procedure)
  (let ((result (procedure port)))
    (%close-port port)
    result))

;; The port, which must be open, and binary or not as asked.
(define (%usable-port who port binary?)
  (if binary?
      (%check (%port-property port 'binary) who "not a binary port" port)
      (%check (not (%port-property port 'binary)) who "not a textual port" port))
  (%open-port who port))

;;; The console and the current ports

(define %console-pending (cons #f '()))

(define (%read-console-character) (%decode %console-read %console-pending))
(define (%write-console-character code) (%encode code %console-write))
(define (%write-error-character code) (%encode code %write-error-byte))

(define-override %console-input (##rib (cons (cons %read-console-character #f) '()) #t %input-port-tag))
(define-override %console-output (##rib (cons (cons %write-console-character #f) '()) #t %output-port-tag))
(define %console-errors (##rib (cons (cons %write-error-character #f) '()) #t %output-port-tag))

(define (%as-input-port port) (%input-port 'parameterize port))
(define (%as-output-port port) (%output-port 'parameterize port))

(define-override (current-input-port . arguments)
  (%call-parameter current-input-port arguments %console-input %as-input-port))

(define-override (current-output-port . arguments)
  (%call-parameter current-output-port arguments %console-output %as-output-port))

(define (current-error-port . arguments)
  (%call-parameter current-error-port arguments %console-errors %as-output-port))

;;; Ports in memory

(define (open-input-bytevector bytevector)
  (%binary (%list->port (%byte-range 'open-input-bytevector bytevector '()))))

(define (%memory-output-port put contents)
  (%add-property! (%make-port %output-port-tag put list) 'contents contents))

(define (open-output-bytevector)
  (%binary (open-output-string)))

(define (%port-contents who port binary?)
  (let ((contents (%port-property (%output-port who port) 'contents)))
    (%check (and contents (eq? (binary-port? port) binary?)) who "the wrong kind of port" port)
    (contents)))

(define (get-output-bytevector port)
  (%list->bytevector (%port-contents 'get-output-bytevector port #t)))

;;; Files

;; Hosts take a name as bytes.
(define-override (%file-name who name)
  (%sequence (%codes->bytes (%string-codes who name)) %string-tag))

(define-override (%open-file who open name)
  (or (open (%file-name who name))
      (%file-error who (%text "cannot open file") name)))

(define (%open-binary-input who name)
  (%handle->input-port (%open-file who %open-input name)))

(define (%open-binary-output who name)
  (let ((handle (%open-file who %open-output name)))
    (define (check written?)
      (if (not written?) (%file-error #f (%text "cannot write to file") name)))
    (%add-property! (%file-port handle
                                (%make-port %output-port-tag
                                            (lambda (byte) (check (%write-code byte handle)))
                                            (lambda () (check (%close handle)))))
                    'flush
                    (lambda () (check (%flush-file handle))))))

;; Puts (convert transfer) in place of a port's transfer procedure, and gives the port.
(define (%transcode! port convert)
  (set-car! (%port-procedures port) (convert (%port-transfer port)))
  port)

(define-override (%open-input-file who name)
  (let ((pending (list #f)))
    (%transcode! (%open-binary-input who name)
                 (lambda (get) (%counting-lines name (lambda () (%decode get pending)))))))

(define-override (%open-output-file who name)
  (%transcode! (%open-binary-output who name) (lambda (put) (lambda (code) (%encode code put)))))

(define (open-binary-input-file name) (%binary (%open-binary-input 'open-binary-input-file name)))
(define (open-binary-output-file name) (%binary (%open-binary-output 'open-binary-output-file name)))

(define-override (%with-file who open name thunk)
  (%procedure who thunk)
  (%call-with-port (open who name)
                   (lambda (port)
                     (%parameterize (list (cons (if (input-port? port) current-input-port current-output-port)
                                                port))
                                    thunk))))

(define (file-exists? name)
  (%file-exists? (%file-name 'file-exists? name)))

(define (delete-file name)
  (if (not (%delete-file (%file-name 'delete-file name)))
      (%file-error 'delete-file (%text "cannot delete file") name)))

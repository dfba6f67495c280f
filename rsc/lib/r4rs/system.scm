;;; R4RS 6.10.4: the system interface.

(define (load name)
  (let ((name (%file-to-load name))
        (outer %loading-file) (file %last-file) (line %last-line))
    (set! %loading-file name)
    (%call-with-file 'load %open-input-file name %load-port)
    (set! %loading-file outer)
    (set! %last-file file)
    (set! %last-line line)
    (%no-value)))

(define %loading-file "")
(define-integrable (%current-file) %loading-file)

;; A name is tried as it is, and then beside the file that is being loaded.
(define (%file-to-load name)
  (let ((beside (%beside-current-file (%string 'load name))))
    (if (or (equal? beside name) (%file-exists? (%file-name 'load name))) name beside)))

(define-integrable (%file-name who name) name)

(define (%file-exists? name)
  (let ((handle (%open-input name)))
    (and handle (begin (%close handle) #t))))

(define (%beside-current-file name)
  (if (and (pair? (%cells name)) (eq? (car (%cells name)) (%code #\/)))
      name
      (string-append (%folder-of (%current-file)) name)))

;; All of a path up to its last slash, or "".
(define (%folder-of path)
  (%codes->string (or (memq (%code #\/) (%reverse-onto (%cells path) '())) '())))

(define (%load-port port)
  (set! %source (%open-port 'load port))
  (let ((form (%read)))
    (if (not (eof-object? form))
        (begin (eval form)
               (%load-port port)))))

;; (exit) and (exit #t) are success, (exit #f) is failure.
(define (exit . status)
  (let ((status (%optional 'exit status 0)))
    (if-feature dynamic-state (if (pair? %winds) (%rewind! '())))
    (%exit (cond ((eq? status #t) 0)
                 ((not status) 1)
                 (else (%in-range 'exit status 0 255))))))

;;; A transcript swaps the procedures of the console's ports for ones that also copy to a file.

(define %transcript #f)

(define (%connect-console! get put)
  (set-car! (%port-procedures %console-input) get)
  (set-car! (%port-procedures %console-output) put))

(define (transcript-on name)
  (transcript-off)
  (set! %transcript (%open-output-file 'transcript-on name))
  (%connect-console! (lambda () (%transcribe (%console-read)))
                     (lambda (code) (%console-write (%transcribe code)))))

;; The transcript is disconnected for each write, so that a failure can be reported.
(define (%transcribe code)
  (let ((port %transcript))
    (if (and port (>= code 0))
        (begin (set! %transcript #f)
               ((%port-transfer port) code)
               (set! %transcript port))))
  code)

(define (transcript-off)
  (let ((port %transcript))
    (set! %transcript #f)
    (if port (%close-port port))))

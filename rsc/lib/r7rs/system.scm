;;; R7RS 6.14: the system interface.

;;; What a host may declare as primitives, and what stands in where it does not.

(cond-expand
 ((host hack))
 (else (define (%delete-file name) #f)))

(define (%command-line) '())
(define (%environment-variables) '())

;; (days since 1970 . millisecond of the day)
(define (%clock) (%error #f (%text "this host has no clock")))

(cond-expand
 ((primitive ##stderr-fd) (define (%write-error-byte byte) (##write-char-fd byte (##stderr-fd))))
 (else (define (%write-error-byte byte) (%console-write byte))))

(cond-expand
 ((primitive %flush-fd)
  (define (%flush-console) (%flush-fd (##stdout-fd)))
  (define (%flush-file handle) (%flush-fd (car handle))))
 (else
  (define (%flush-console) #t)
  (define (%flush-file handle) #t)))

;;; The process

(define (command-line)
  (map (lambda (bytes) (%bytes->string (%cells bytes))) (%command-line)))

(define (get-environment-variables)
  (define (split name value)
    (cons (%bytes->string name) (%bytes->string value)))
  (map (lambda (entry) (or (%split-at (%code #\=) (%cells entry) split) (split (%cells entry) '())))
       (%environment-variables)))

(define (get-environment-variable name)
  (let ((entry (assoc (%string 'get-environment-variable name) (get-environment-variables))))
    (and entry (cdr entry))))

;; Only #f and exact integers can ask for a status that is not 0.
(define (%exit-status who status)
  (let ((status (%optional who status #t)))
    (cond ((%exact-integer? status) (modulo status 256))
          (status 0)
          (else 1))))

(define (emergency-exit . status)
  (%exit (%exit-status 'emergency-exit status)))

(define-override (exit . status)
  (let ((status (%exit-status 'exit status)))
    (%rewind! '())
    (%exit status)))

(define (features) (%all-features))

;;; Time. A jiffy is a millisecond.

(define (jiffies-per-second) 1000)

(define (current-jiffy)
  (let ((now (%clock)))
    (+ (* (car now) 86400000) (cdr now))))

(define (current-second) (%milliseconds->seconds (current-jiffy)))

(define (%milliseconds->seconds milliseconds)
  (use-feature flonum)
  (if-feature flonum (%ratio->flonum milliseconds 1000) (quotient milliseconds 1000)))

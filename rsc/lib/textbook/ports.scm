;;; String ports on R4RS's ports, and what a `guard` does for the ports that it leaves.

;; Its state is the thunk that gives its contents. It stays open, so that they can always be had.
(define (%memory-output-port put contents)
  (##rib (cons put #f) contents %output-port-tag))

(define (%port-contents who port binary?)
  (%check (procedure? (%port-state (%output-port who port))) who "the wrong kind of port" port)
  ((%port-state port)))

(define (call-with-output-string procedure)
  (let ((port (open-output-string)))
    ((%procedure 'call-with-output-string procedure) port)
    (get-output-string port)))

(define (with-output-to-string thunk)
  (%procedure 'with-output-to-string thunk)
  (call-with-output-string
   (lambda (other)
     (define (swap!)
       (let ((current %current-output))
         (set! %current-output other)
         (set! other current)))
     (dynamic-wind swap! thunk swap!))))

(define (write-line x . port)
  (%print-to 'write-line port)
  (%print x #t)
  (%emit (%code #\newline))
  (%no-value))

;; An error may come from inside `load` or `with-output-to-file`. The clauses run with the guard's own
;; current ports. The files stay open until a clause has dealt with the error, since it may be raised again.
(define-override (%guard body choose)
  (let ((in-use %ports-in-use)
        (input (if-feature input %current-input #f))
        (output %current-output)
        (file %loading-file))
    (%r4rs/%guard body
                  (lambda (condition reraise)
                    (if-feature input (set! %current-input input))
                    (set! %current-output output)
                    (set! %loading-file file)
                    (if (eq? %ports-in-use in-use)
                        (choose condition reraise)
                        (let ((result (choose condition reraise)))
                          (for-each (lambda (port) (if (not (memq port in-use)) (%close-port port))) %ports-in-use)
                          (set! %ports-in-use in-use)
                          result))))))

;;; R7RS 4.1.7 and 5.6: libraries in files, each of which runs once, and includes.
;;; outside: no, Guile 3.0 lacks include-library-declarations
(import (scheme base) (scheme write) (example stack) (example log))
(define (show . values) (write values) (newline))

(define stack (make-stack))
(push! stack 1)
(push! stack 2)
(show (let ((top (pop! stack))) (list top (depth stack))) (entries))
;=> ((2 1) (log stack))
(show (let () (include "example/stack-body.sls") (stack? (make-stack))))
;=> (#t)
(show (cond-expand ((library (example loop)) 'found) (else 'missing)))
;=> (found)

;;; R7RS 6.13 on arrays: ports that read and write a string or a bytevector.

;; The port reads a copy.
(define (%sequence->port sequence bytes?)
  (let ((array (##field0 (%slice sequence bytes? 0 (%size sequence)))) (size (%size sequence)) (i -1))
    (%make-port %input-port-tag
                (lambda () (set! i (+ i 1)) (if (< i size) (%array-ref array i) -1))
                list)))

;; The buffer doubles whenever it is full. The port's contents are a sequence with this tag.
(define (%collecting-port bytes? tag)
  (let ((buffer (##rib (%make-array 16 0 bytes?) 16 tag)) (used 0))
    (%memory-output-port (lambda (code)
                           (if (eq? used (%size buffer)) (set! buffer (%join (list buffer buffer) bytes? tag)))
                           (%array-set! (##field0 buffer) used code)
                           (set! used (+ used 1)))
                         (lambda () (%slice buffer bytes? 0 used)))))

(define (open-input-string string)
  (%sequence->port (%string 'open-input-string string) (%strings-are-bytes?)))

(define (open-output-string)
  (%collecting-port (%strings-are-bytes?) %string-tag))

(define (get-output-string port)
  (%port-contents 'get-output-string port #f))

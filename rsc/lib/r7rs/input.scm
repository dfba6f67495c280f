;;; R7RS 6.13.2: input.

(define (eof-object) %end-of-file)

(define (%read-from-port who port binary?)
  (set! %source
        (%usable-port who
                      (%input-port who (%optional who port (%dynamic-value current-input-port %console-input)))
                      binary?)))

(define-override (%read-from who port)
  (%read-from-port who port #f))

;; Up to `count` codes, or the end-of-file object if there were to be some and there are none.
(define (%read-codes who count finish)
  (let loop ((left (%in-range who count 0 %fixnum-max)) (codes '()))
    (cond ((and (> left 0) (>= (%peek-code) 0)) (loop (- left 1) (cons (%next) codes)))
          ((and (> left 0) (null? codes)) %end-of-file)
          (else (finish (%reverse-onto codes '()))))))

(define (read-string count . port)
  (%read-from 'read-string port)
  (%read-codes 'read-string count (lambda (codes) (%sequence codes %string-tag))))

;;; Bytes

(define (%code->byte code)
  (if (< code 0) %end-of-file code))

(define (read-u8 . port)
  (%read-from-port 'read-u8 port #t)
  (%code->byte (%next)))

(define (peek-u8 . port)
  (%read-from-port 'peek-u8 port #t)
  (%code->byte (%peek-code)))

(define (u8-ready? . port)
  (%read-from-port 'u8-ready? port #t)
  #t)

(define (read-bytevector count . port)
  (%read-from-port 'read-bytevector port #t)
  (%read-codes 'read-bytevector count %list->bytevector))

;; The port and the range are both optional, so the port is the list of at most the first of them.
(define (%optional-port rest)
  (if (pair? rest) (list (car rest)) rest))

(define (%range-after-port rest)
  (if (pair? rest) (cdr rest) rest))

(define (read-bytevector! bytevector . rest)
  (let ((target (%bytes 'read-bytevector! bytevector))
        (range (%range-after-port rest)))
    (%read-from-port 'read-bytevector! (%optional-port rest) #t)
    (%read-codes 'read-bytevector!
                 (%with-range 'read-bytevector! target range (lambda (cells count) count))
                 (lambda (bytes)
                   (%store-list! 'read-bytevector! target (if (pair? range) (car range) 0) bytes)
                   (length bytes)))))

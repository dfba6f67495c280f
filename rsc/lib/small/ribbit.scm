;;; The procedures of Ribbit's own libraries that are not in R4RS.

(define (id x) x)
(define (arg1 x y) x)
(define (arg2 x y) y)

;; The next byte of the input, or -1 at its end.
(define (getchar)
  (let ((char (read-char)))
    (if (eof-object? char) -1 (char->integer char))))

;; Ribbit's small libraries have no type for characters, so this takes a code or a character.
(define (putchar code)
  (write-char (if (char? code) code (integer->char code)))
  code)

(define (putchar2 first second)
  (putchar first)
  (putchar second))

(define (list-set! list i x)
  (set-car! (list-tail list i) x))

(define (make-list size . fill)
  (vector->list (make-vector size (%optional 'make-list fill 0))))

(define (string->uninterned-symbol string)
  (##rib (%host-constant unbound) string %symbol-tag))

(define (global-var-ref symbol) (##field0 symbol))
(define (global-var-set! symbol value) (##field0-set! symbol value))

(define (make-procedure code stack) (##rib code stack %procedure-tag))
(define (procedure-code procedure) (##field0 procedure))
(define (procedure-env procedure) (##field1 procedure))

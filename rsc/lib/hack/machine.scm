;;; What the library takes from the Hack machine and its VM.

;; A fixed text, such as a message. It is packed two characters to a word, where a string takes a
;; rib for each, and its value is its address. One that is not ASCII stays a string.
(define-syntax %text
  (syntax-rules ()
    ((_ string) (%host-constant (text string)))))

;; The value of a name in the VM's assembly.
(define-syntax %address
  (syntax-rules ()
    ((_ name) (%host-constant (address name)))))

;; The top bit marks the last word, whose high byte is otherwise 0 if the length is odd.
(define (%text-codes address)
  (let ((high (%peek-byte address #t)))
    (cons (%peek-byte address #f)
          (cond ((< high 128) (cons high (%text-codes (##+ address 1))))
                ((eq? high 128) '())
                (else (cons (- high 128) '()))))))

(define (%text->string text)
  (if (%fixnum? text)
      (%sequence (%text-codes text) %string-tag)
      text))

;; Makes a string or a vector. Its cells must lie side by side, so the list is copied.
(define (%sequence elements tag)
  (let count ((rest elements) (size 0))
    (if (pair? rest)
        (count (##field1 rest) (+ size 1))
        (let ((sequence (%filled-sequence size 0 tag)))
          (let fill ((elements elements) (cells (##field0 sequence)))
            (cond ((null? cells) sequence)
                  (else (##field0-set! cells (##field0 elements))
                        (fill (##field1 elements) (##field1 cells)))))))))

;; Wrapping addition makes an integer of a rib's number. Those from 16384 up come out negative.
(define (%constant? rib)
  (let ((number (##+ rib 0)))
    (and (>= number 0) (< number (%address "HEAP")))))

;;; Memory. The VM does the cases where the address and the word are both fixnums.

(define-integrable (peek address) (%peek address))
(define-integrable (poke address value) (%poke address value))
(define-integrable (halt) (%halt))

;; A bignum's digits are in base 100, lowest first, and one that fits in a word has three.
(define (%latch-bignum! who latch word)
  (let* ((digits (##field0 (%exact-integer who word)))
         (units (car digits))
         (more (cdr (cdr digits)))
         (hundreds (+ (* (car more) 100) (car (cdr digits))))
         (negative? (< (##field1 word) 0))
         (most (if negative? 327 655)))
    (%check (and (null? (cdr more))
                 (or (< hundreds most) (and (= hundreds most) (<= units (if negative? 68 35)))))
            who "out of range" word)
    (if negative?
        (%set-latch! latch (- hundreds) (- units))
        (%set-latch! latch hundreds units))))

(define (%latch! who latch word)
  (if (%fixnum? word)
      (%set-latch! latch 0 word)
      (if-feature bignum (%latch-bignum! who latch word) (%number who word))))

(define-integrable (%latch-address! who address) (%latch! who (%address "LATCH_ADDRESS") address))

;; sign * (256 * high + low), which is no fixnum. 256 is two hundreds and 56.
(define (%bytes->bignum sign high low)
  (let* ((rest (+ (* high 56) low))
         (hundreds (+ (+ high high) (quotient rest 100)))
         (units (remainder rest 100)))
    (##rib (list units (remainder hundreds 100) (quotient hundreds 100)) sign %bignum-tag)))

(define (%peek/slow address)
  (%latch-address! 'peek address)
  (%read-latch)
  (let ((high (%peek-byte (%address "LATCH_VALUE") #t))
        (low (%peek-byte (%address "LATCH_VALUE") #f)))
    (cond ((not (and (if-feature bignum #t #f) (>= high 64) (< high 192)))
           (+ (* (if (< high 128) high (- high 256)) 256) low))
          ((< high 128) (%bytes->bignum 1 high low))
          (else (%bytes->bignum -1 (- 255 high) (- 256 low))))))

(define (%poke/slow address value)
  (%latch-address! 'poke address)
  (%latch! 'poke (%address "LATCH_VALUE") value)
  (%write-latch)
  value)

(define (%exit status)
  (%poke (%address "EXIT_STATUS") status)
  (%halt))

;;; Ribbit's raw operations. They check nothing.

(##include-once (ribbit "r4rs/ribs"))

(define (%bad-tag tag)
  (%error 'rib (%text "out of range") tag))

;; The procedure that (rib number 0 1) stands for.
(define (%numbered-primitive number)
  (case number
    ((0) rib)
    ((1 4) ##id)
    ((2) ##arg1)
    ((3) ##arg2)
    ((5) rib?)
    ((6) field0)
    ((7) field1)
    ((8) field2)
    ((9) field0-set!)
    ((10) field1-set!)
    ((11) field2-set!)
    ((12) eq?)
    ((13) %<)
    ((14) %+)
    ((15) %-)
    ((16) %*)
    ((17) quotient)
    ((20) peek)
    ((21) poke)
    ((22) halt)
    (else (%not-a-procedure number))))

(define (##getchar) (%console-read))
(define (##putchar code) (%console-write code) code)
(define (##exit status) (%exit status))
(define (##apply procedure arguments) (%apply procedure arguments))

;; A procedure has captured its variables by the time that it is a value.
(define (##close procedure) procedure)

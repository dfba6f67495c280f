;;; SRFI 151: the operations on bits that the others are built on. r4rs/bits.scm does the work.

(define (bitwise-and . integers) (%fold %bitwise-and -1 integers))
(define (bitwise-ior . integers) (%fold %bitwise-ior 0 integers))
(define (bitwise-xor . integers) (%fold %bitwise-xor 0 integers))
(define-integrable (bitwise-and a b) (%bitwise-and a b))
(define-integrable (bitwise-ior a b) (%bitwise-ior a b))
(define-integrable (bitwise-xor a b) (%bitwise-xor a b))

(define-integrable (bitwise-not n) (%bitwise-not n))
(define-integrable (arithmetic-shift n count) (%arithmetic-shift n count))

(define (bit-count n) (%count-bits 'bit-count n #f))
(define (integer-length n) (%count-bits 'integer-length n #t))

;;; The bit operations, as SRFI 151 has them.
;;; outside: no, Guile needs an import for them
(define (show . values) (write values) (newline))

(show (bitwise-and) (bitwise-ior) (bitwise-xor) (bitwise-and 37)) ;=> (-1 0 0 37)
(show (bitwise-and 11 26) (bitwise-ior 3 10) (bitwise-xor 3 10) (bitwise-not 10)) ;=> (10 11 9 -11)
(show (bitwise-and 15 -2 7) (bitwise-ior 1 2 -16) (apply bitwise-xor '(1 3 7 65536))) ;=> (6 -13 65541)
(show (map bitwise-not '(0 -1 -16384 32767)) (map arithmetic-shift '(8 8 -1) '(1 -1 -62))) ;=> ((-1 0 16383 -32768) (16 4 -1))
(show (map bit-count '(0 -1 7 -13 1073741823)) (map integer-length '(0 -1 272 -256 -257))) ;=> ((0 0 3 2 30) (0 0 9 8 9))

;; A count may be far beyond what memory could hold, if the result is not.
(define far 100000000000000000000)
(show (arithmetic-shift 0 far) (arithmetic-shift far (- far)) (arithmetic-shift (- far) -16000)) ;=> (0 0 -1)

;; A word with its top bit set, as `peek` gives it.
(define word -21555)
(show (bitwise-and word #xFFFF) (bitwise-and (arithmetic-shift word -8) 255) (bitwise-and word #x7FFF)) ;=> (43981 171 11213)

;;; kind: errors
(bitwise-and 0 'a) ;=> error: bitwise-and: not a number: a
(bitwise-ior 1 2 3.) ;=> error: bitwise-ior: not an exact integer: 3.0
(bitwise-xor '() 1) ;=> error: bitwise-xor: not a number: ()
(bitwise-not 1/2) ;=> error: bitwise-not: not an exact integer: 1/2
(arithmetic-shift 0 #t) ;=> error: arithmetic-shift: not a number: #t
(arithmetic-shift 1. 0) ;=> error: arithmetic-shift: not an exact integer: 1.0
(bit-count "1") ;=> error: bit-count: not a number: "1"
(integer-length 2.) ;=> error: integer-length: not an exact integer: 2.0

;;; Ribbit's larger library: r4rs/tiny, and Ribbit's own procedures. There are no checks.

(##include-once (ribbit "r4rs/tiny"))
(##include-once (ribbit "small/ribbit"))

(%environment
 string-copy string-fill! vector-fill! numerator denominator
 rib rib? field0 field1 field2 field0-set! field1-set! field2-set!
 id arg1 arg2 getchar putchar list-set! make-list fold string->uninterned-symbol)

;;; R7RS-small, as a layer over the R4RS library.
;;;
;;; (define-override NAME ...) takes the place of R4RS's NAME for every caller, the R4RS library
;;; included, and leaves the old definition as %r4rs/NAME. So R4RS needs no tests for R7RS,
;;; and a program built with -l r4rs holds none of this.

(use-feature r7rs dynamic-state)

(##include-once (ribbit "r4rs"))
(##include-once (ribbit "common"))
(##include-once (ribbit "r7rs/types"))

;; The Hack machine's characters are bytes, and most code points would not fit its fixnums.
(cond-expand
 ((host hack) (##include-once (ribbit "r7rs/bytes")))
 (else
  (##include-once (ribbit "r7rs/utf-8"))
  (##include-once (ribbit "r7rs/unicode-tables"))
  (##include-once (ribbit "r7rs/unicode"))))

;; Chapters 4 and 5 of the report: the derived syntax, and what it calls.
(##include-once (ribbit "r7rs/syntax"))
(##include-once (ribbit "r7rs/parameters"))
(##include-once (ribbit "r7rs/promises"))

;; Chapter 6: the standard procedures.
(##include-once (ribbit "r7rs/sharing"))
(##include-once (ribbit "r7rs/equivalence"))
(##include-once (ribbit "r7rs/numbers"))
(##include-once (ribbit "r7rs/lists"))
(##include-once (ribbit "r7rs/characters"))
(cond-expand
 ((primitive %make-array))
 (else (##include-once (ribbit "r7rs/sequences"))))
(##include-once (ribbit "r7rs/strings"))
(##include-once (ribbit "r7rs/vectors"))
(##include-once (ribbit "r7rs/bytevectors"))
(##include-once (ribbit "r7rs/errors"))
(##include-once (ribbit "r7rs/ports"))
(##include-once (ribbit "r7rs/input"))
(##include-once (ribbit "r7rs/reader"))
(##include-once (ribbit "r7rs/output"))
(##include-once (ribbit "r7rs/system"))
(cond-expand
 ((primitive %make-array) (##include-once (ribbit "native/r7rs")))
 (else))

;; What the SRFI libraries need of the machine.
(##include-once (ribbit "common/bits"))
(##include-once (ribbit "common/hashing"))
(##include-once (ribbit "r7rs/srfi-support"))

;; For eval. The compiler has an expander of its own, which reads the same lists of exports.
(##include-once (ribbit "r7rs/exports"))
(##include-once (ribbit "r7rs/environments"))
(##include-once (ribbit "r7rs/places"))
(##include-once (ribbit "r7rs/libraries"))
(##include-once (ribbit "r7rs/eval"))
(##include-once (ribbit "r7rs/renaming"))
(##include-once (ribbit "r7rs/srfis"))
(##include-once (ribbit "r7rs/embedding"))

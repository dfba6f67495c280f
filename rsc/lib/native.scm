;;; What takes the place of the library's lists on a host that has arrays, or large integers of its own.
;;; docs/data.md says what such a host supplies.

(cond-expand
 ((primitive %make-array)
  (##include-once (ribbit "native/arrays"))
  (##include-once (ribbit "native/sequences"))
  (##include-once (ribbit "native/symbols"))
  (##include-once (ribbit "native/text-ports"))
  (##include-once (ribbit "native/ribs")))
 (else))

(cond-expand
 ((primitive %bignum-bits) (##include-once (ribbit "native/integers")))
 (else))

(cond-expand
 ((primitive %push-all) (##include-once (ribbit "native/lists")))
 (else))

(cond-expand
 ((and (primitive %make-array) (primitive %read-ascii)) (##include-once (ribbit "native/runs")))
 (else))

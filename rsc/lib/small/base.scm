;;; What the small libraries share: the default library's procedures, on a base that checks nothing.
;;;
;;; Integers are fixnums. A wrong type, index or number of arguments has no defined result.

(use-feature unchecked)

(cond-expand
 ((host hack)
  (##include-once (ribbit "hack/machine"))
  (##include-once (ribbit "hack/symbols"))
  (##include-once (ribbit "hack/console"))
  (##include-once (ribbit "hack/editor"))
  (##include-once (ribbit "hack/disk"))
  (cond-expand ((board classic) (##include-once (ribbit "hack/classic/devices"))) (else))
  (##include-once (ribbit "small/hack-faults")))
 (else
  (##include-once (ribbit "portable/machine"))
  (##include-once (ribbit "portable/continuations"))
  (##include-once (ribbit "portable/symbols"))))

(##include-once (ribbit "r4rs/types"))
(##include-once (ribbit "small/checks"))
(##include-once (ribbit "small/primitives"))

(##include-once (ribbit "r4rs/equivalence"))
(##include-once (ribbit "r4rs/pairs"))
(##include-once (ribbit "r4rs/lists"))
(##include-once (ribbit "r4rs/symbols"))
(##include-once (ribbit "r4rs/numbers"))
(##include-once (ribbit "small/number-tower"))
(##include-once (ribbit "r4rs/characters"))
(##include-once (ribbit "r4rs/strings"))
(##include-once (ribbit "r4rs/vectors"))
(##include-once (ribbit "r4rs/control"))

(##include-once (ribbit "small/number-text"))
(##include-once (ribbit "small/ports"))
(##include-once (ribbit "small/reader"))
(##include-once (ribbit "small/printer"))
(##include-once (ribbit "small/eval"))
(##include-once (ribbit "small/derived-forms"))
(##include-once (ribbit "small/repl"))

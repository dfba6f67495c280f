;;; The default library: all of R4RS, with every error checked.
;;;
;;; Names that start with % are private: eval does not see them.
;;; A program holds only the definitions that it can reach.

(use-feature arity-check bignum)

;; What each host does in its own way.
(cond-expand
 ((host hack)
  (##include-once (ribbit "hack/machine"))
  (##include-once (ribbit "hack/symbols"))
  (##include-once (ribbit "hack/compile"))
  (##include-once (ribbit "hack/reserve"))
  (##include-once (ribbit "hack/console"))
  (##include-once (ribbit "hack/editor"))
  (##include-once (ribbit "hack/disk")))
 (else
  (##include-once (ribbit "portable/machine"))
  (##include-once (ribbit "portable/continuations"))
  (##include-once (ribbit "portable/symbols"))
  (##include-once (ribbit "portable/compile"))
  (##include-once (ribbit "portable/console"))
  (cond-expand
   ((or (primitive ##read-char-fd) (primitive %read-code)) (##include-once (ribbit "portable/files")))
   (else (##include-once (ribbit "portable/no-files"))))))

;; The base: types, the primitives that a host may take over, and errors.
(##include-once (ribbit "r4rs/types"))
(##include-once (ribbit "r4rs/checks"))
(##include-once (ribbit "portable/primitives"))
(##include-once (ribbit "r4rs/slow-paths"))
(cond-expand
 ((primitive %bignum-bits))
 (else (##include-once (ribbit "r4rs/bignums"))))
(##include-once (ribbit "r4rs/integers"))
(##include-once (ribbit "r4rs/bits"))
(##include-once (ribbit "flonum/base"))
(##include-once (ribbit "flonum/functions"))
(##include-once (ribbit "r4rs/number-kinds"))
(##include-once (ribbit "r4rs/errors"))

;; Chapter 6 of the report: the standard procedures.
(##include-once (ribbit "r4rs/equivalence"))
(##include-once (ribbit "r4rs/pairs"))
(##include-once (ribbit "r4rs/lists"))
(##include-once (ribbit "r4rs/symbols"))
(##include-once (ribbit "r4rs/numbers"))
(##include-once (ribbit "r4rs/mixed-arithmetic"))
(##include-once (ribbit "r4rs/number-tower"))
(##include-once (ribbit "r4rs/powers"))
(##include-once (ribbit "r4rs/trigonometry"))
(##include-once (ribbit "r4rs/number-text"))
(##include-once (ribbit "flonum/text"))
(##include-once (ribbit "r4rs/numerals"))
(##include-once (ribbit "r4rs/characters"))
(##include-once (ribbit "r4rs/strings"))
(##include-once (ribbit "r4rs/vectors"))
(##include-once (ribbit "r4rs/control"))
(##include-once (ribbit "r4rs/ports"))
(##include-once (ribbit "r4rs/input"))
(##include-once (ribbit "r4rs/output"))
(##include-once (ribbit "r4rs/system"))
(##include-once (ribbit "native"))

;; Chapters 4 and 5 and the appendix, for eval. The compiler has an expander of its own.
(##include-once (ribbit "r4rs/scopes"))
(##include-once (ribbit "r4rs/top-level"))
(##include-once (ribbit "r4rs/eval"))
(##include-once (ribbit "r4rs/primitive-forms"))
(##include-once (ribbit "r4rs/derived-forms"))
(##include-once (ribbit "r4rs/newer-forms"))
(##include-once (ribbit "r4rs/macros"))
(##include-once (ribbit "r4rs/syntax-rules"))
(##include-once (ribbit "r4rs/repl"))

(cond-expand
 ((host hack) (##include-once (ribbit "hack/screen")))
 (else))

(cond-expand
 ((board classic)
  (##include-once (ribbit "hack/classic/devices"))
  (##include-once (ribbit "hack/classic/pixels"))
  (##include-once (ribbit "hack/classic/repl")))
 (else))

;; Beyond the report. R7RS goes without.
(%include-spare "textbook")

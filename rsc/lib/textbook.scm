;;; What textbooks and their readers take for granted, beyond R4RS.
;;;
;;; R4RS leaves all these names free, so they are *spare*: each gives way to any other definition of it.

(##include-once (ribbit "common"))
(##include-once (ribbit "common/bits"))
(##include-once (ribbit "textbook/basics"))
(##include-once (ribbit "common/lists"))
(##include-once (ribbit "common/sorting"))
(##include-once (ribbit "textbook/lists"))
(##include-once (ribbit "textbook/streams"))
(##include-once (ribbit "textbook/hash-tables"))
(##include-once (ribbit "common/hash-tables"))
(##include-once (ribbit "textbook/ports"))

;; For eval and the REPL.
(##include-once (ribbit "textbook/forms"))
(##include-once (ribbit "textbook/trace"))
(##include-once (ribbit "textbook/where"))
(##include-once (ribbit "textbook/help"))

;;; What the textbook names and R7RS have in common.

(##include-once (ribbit "common/types"))
(##include-once (ribbit "common/syntax"))
(##include-once (ribbit "common/records"))
(##include-once (ribbit "common/sequences"))
(##include-once (ribbit "common/dynamic"))
(##include-once (ribbit "common/control"))
(##include-once (ribbit "common/exceptions"))
(##include-once (ribbit "common/ports"))

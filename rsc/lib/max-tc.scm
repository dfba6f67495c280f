;;; Ribbit's larger library with type checks: the default library, and Ribbit's own procedures.

(##include-once (ribbit "r4rs"))
(##include-once (ribbit "small/ribbit"))

;;; Ribbit's name for R4RS with type checks, which the default library always has.

(##include-once (ribbit "r4rs"))

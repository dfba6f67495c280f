;;; R4RS's essential procedures and all of its expression syntax, with small integers and no checks.

(use-feature all-syntax)

(##include-once (ribbit "small/base"))

;; What eval sees. A compiled program may use the other procedures of the section files too.
(##include-once (ribbit "r4rs/essential-names"))

(cond-expand
 ((or (host hack) (primitive ##read-char-fd))
  (%environment call-with-input-file call-with-output-file open-input-file open-output-file
                close-input-port close-output-port load))
 (else))

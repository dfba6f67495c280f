;;; What the REPL needs where the ROM has no room for textbook.scm.

(define %values-tag 14)
(define (%abandon-dynamic-state!) #f)

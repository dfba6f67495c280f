;;; For a Ribbit VM that has no primitives for files: nothing opens, so there is never a handle.

(define (%open-input name) #f)
(define (%open-output name) #f)
(define (%open-failure) (%text "this host has no files"))

(define (%read-code handle) -1)
(define (%write-code code handle) #f)
(define (%close handle) #f)

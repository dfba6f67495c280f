;;; SRFI 1: joining many lists takes space in proportion to their number.
;;; not on: hack
(import (scheme base) (scheme write) (srfi 1))

(write (length (apply append! (list-tabulate 20000 list))))
(newline)
;=> 20000

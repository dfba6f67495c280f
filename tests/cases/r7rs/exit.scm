;;; R7RS 6.14: exit runs the after thunks that are outstanding.
;;; status: 3
;;; only: rust-compiled
;;; outside: no, the status is not 0
(import (scheme base) (scheme write) (scheme process-context))
(guard (e (#t (display "caught")))
  (dynamic-wind (lambda () #f) (lambda () (exit 3)) (lambda () (display "left") (newline))))
;=> left

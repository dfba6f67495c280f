;;; An error ends a compiled program, after what it has printed.
;;; status: 1
;;; outside: no, the wording is ours
(display "before") ;=> before
(error "Something went wrong:" '(1 "two") 3) ;=> error: Something went wrong: (1 "two") 3
(display "after")

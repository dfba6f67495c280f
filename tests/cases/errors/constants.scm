;;; The literals of a program that is compiled for Hack are in ROM.
;;; kind: errors
;;; only: hack-compiled
(set-car! '(1) 2) ;=> error: set-car!: cannot change a constant: (1)
(set-cdr! '(1) 2) ;=> error: set-cdr!: cannot change a constant: (1)
(string-set! "abc" 0 #\x) ;=> error: string-set!: cannot change a constant: "abc"
(string-fill! "abc" #\x) ;=> error: string-fill!: cannot change a constant: "abc"
(vector-set! '#(1) 0 2) ;=> error: vector-set!: cannot change a constant: #(1)
(vector-fill! '#(1) 2) ;=> error: vector-fill!: cannot change a constant: #(1)

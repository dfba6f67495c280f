;;; Each unreadable datum gives one error, however much of it follows the fault.
;;; kind: session
3.14 ;=> error: read: only integers exist: "3.14"
'(-.5 1/2) ;=> error: read: only integers exist: "-.5"
1/2 ;=> error: read: only integers exist: "1/2"
1e3 ;=> error: read: only integers exist: "1e3"
#i1 ;=> error: read: only integers exist: "#i1"
(define (area r)
  (* 3.14
     r r)) ;=> error: read: only integers exist: "3.14"
) ;=> error: read: unexpected: ")"
(list 1] ;=> error: read: unexpected: "]"
'(1 . 2 3) ;=> error: read: unexpected: "."
'(. 1) ;=> error: read: unexpected: "."
'(1 .) ;=> error: read: unexpected: "."
'#(1 . 2) ;=> error: read: unexpected: "."
(list ') ;=> error: read: unexpected: ")"
#\bogus ;=> error: read: unknown character name: "bogus"
#bogus ;=> error: read: unknown syntax: "#bogus"
"a\qb" ;=> error: read: unknown escape in a string: #\q
'still-here ;=> still-here
(list 1 2 ;=> error: read: input ends inside a list: (list 1 2)

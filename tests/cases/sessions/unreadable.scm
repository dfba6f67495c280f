;;; Each unreadable datum gives one error, however much of it follows the fault.
;;; kind: session
1/0 ;=> error: read: no such number: "1/0"
'(#e+inf.0 2/0) ;=> error: read: no such number: "#e+inf.0"
#e1e10000 ;=> error: read: no such number: "#e1e10000"
#e#i1 ;=> error: read: unknown syntax: "#e#i1"
(define (area r)
  (* 22/0
     r r)) ;=> error: read: no such number: "22/0"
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

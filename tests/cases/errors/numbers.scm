;;; Wrong arguments to the procedures on numbers.
;;; kind: errors
(+ 1 'a) ;=> error: +: not a number: a
(+ "a") ;=> error: +: not a number: "a"
(- '()) ;=> error: -: not a number: ()
(* 100000000000 #t) ;=> error: *: not a number: #t
(< 2 1 'a) ;=> error: <: not a number: a
(>= 'a 1) ;=> error: >=: not a number: a
(= #\a #\a) ;=> error: =: not a number: #\a
(quotient 1 0) ;=> error: quotient: division by zero: 1 0
(remainder 100000000000 0) ;=> error: remainder: division by zero: 100000000000 0
(modulo 1 0) ;=> error: modulo: division by zero: 1 0
(modulo 'a 2) ;=> error: modulo: not a number: a
(/ 0) ;=> error: /: division by zero: 1 0
(expt 'a 0) ;=> error: expt: not a number: a
(zero? 'a) ;=> error: zero?: not a number: a
(positive? 'a) ;=> error: positive?: not a number: a
(odd? 'a) ;=> error: odd?: not a number: a
(abs 'a) ;=> error: abs: not a number: a
(max 'a) ;=> error: max: not a number: a
(min 1 'a) ;=> error: min: not a number: a
(gcd 1 'a) ;=> error: gcd: not a number: a
(round 'a) ;=> error: round: not a number: a
(number->string 'a) ;=> error: number->string: not a number: a
(number->string 1 1) ;=> error: number->string: out of range: 1
(string->number 1) ;=> error: string->number: not a string: 1
(exit 256) ;=> error: exit: out of range: 256

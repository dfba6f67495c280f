;;; R4RS 2 and 7.1: comments, brackets and the spelling of data.
(define (show x) (write x) (newline))

#| A block comment #| nests |# and may hold ) and ". |#
(show '(a #;(ignored datum) b #; #;c d)) ;=> (a b)
(show (let ([x 1] [y 2]) [list x y])) ;=> (1 2)
(show '(1 . (2 . (3 . ())))) ;=> (1 2 3)
(show (map symbol? '(+ - ... -> a.b 1+ -1+ <=? $%&*/:~_^))) ;=> (#t #t #t #t #t #t #t #t #t)
(show '(+5 -0 007 #x-fF #b101 #o17 #d10 #e12)) ;=> (5 0 7 -255 5 15 10 12)
(show (map char->integer '(#\a #\A #\( #\; #\space #\newline #\tab #\return #\null #\"))) ;=> (97 65 40 59 32 10 9 13 0 34)
(show (map char->integer (string->list "a\"\\\n\t;"))) ;=> (97 34 92 10 9 59)
(show '(#T #F #true #false #())) ;=> (#t #f #t #f #())
(show (map car '('a `b ,c ,@d))) ;=> (quote quasiquote unquote unquote-splicing)
(show '(a"b"c(d)e;f
        )) ;=> (a "b" c (d) e)

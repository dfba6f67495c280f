;;; R7RS 2 and 7.1.1: identifiers, comments, characters, strings and datum labels in source text.
(import (scheme base) (scheme write) (scheme char))
(define (show . values) (write values) (newline))

(show (eq? 'abc 'ABC) (symbol->string 'Hello) (symbol->string '|two words|) (eq? '|a\x62;c| 'abc))
;=> (#f "Hello" "two words" #t)
(show '(+ - ... ->x +a -a .a +.a a.b <=? @a))
;=> ((+ - ... ->x +a -a .a +.a a.b <=? @a))
(show #true #false #T #xFF #XfF #b101 #o17 #d10 #e10 #e#x10 #x#e10 10/2 #e1.5e1)
;=> (#t #f #t 255 255 5 15 10 10 16 16 5 15)
(show (map char->integer '(#\alarm #\backspace #\delete #\escape #\newline #\null #\return #\space #\tab)))
;=> ((7 8 127 27 10 0 13 32 9))
(show (map char->integer '(#\x41 #\x #\( #\; #\A)))
;=> ((65 120 40 59 65))
(show (map char->integer (string->list "\a\b\t\n\r\"\\\|\x41;")))
;=> ((7 8 9 10 13 34 92 124 65))
(show "one \
       line")
;=> ("one line")
(show '(a #;b #;(c d) #| e #| f |# |# g . #;h i) '(#; #;1 2 3))
;=> ((a g . i) (3))
(show (bytevector-u8-ref #u8(0 255) 1) #(1 a) (equal? #u8() (bytevector)))
;=> (255 #(1 a) #t)
#!fold-case
(show 'FOLDED (char->integer #\SPACE) (symbol->string '|Kept|))
;=> (folded 32 "Kept")
#!no-fold-case
(show 'Kept)
;=> (Kept)

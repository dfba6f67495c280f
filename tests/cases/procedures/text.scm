;;; R4RS 6.6 and 6.7: characters and strings.
(define (show x) (write x) (newline))

(show (list (char->integer #\A) (integer->char 97) (char-upcase #\a) (char-downcase #\A) (char-upcase #\1))) ;=> (65 #\a #\A #\a #\1)
(define (select test?) (list->string (map (lambda (c) (if (test? c) c #\_)) (string->list "@AZ[`az{/09: "))))
(show (select char-alphabetic?)) ;=> "_AZ__az______"
(show (select char-upper-case?)) ;=> "_AZ__________"
(show (select char-lower-case?)) ;=> "_____az______"
(show (select char-numeric?)) ;=> "_________09__"
(show (map char-whitespace? '(#\space #\newline #\tab #\a))) ;=> (#t #t #t #f)

(define (compare a b . tests) (map (lambda (test?) (test? a b)) tests))
(show (compare #\a #\B char=? char<? char>? char<=? char>=?)) ;=> (#f #f #t #f #t)
(show (compare #\a #\B char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?)) ;=> (#f #t #f #t #f)
(show (compare "ab" "abc" string=? string<? string>? string<=? string>=?)) ;=> (#f #t #f #t #f)
(show (compare "b" "abc" string=? string<? string>? string<=? string>=?)) ;=> (#f #f #t #f #t)
(show (compare "aB" "Ab" string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?)) ;=> (#t #f #f #t #t)

(define text (make-string 3 #\-))
(string-set! text 2 #\x)
(show (list text (string-length text) (string-ref text 2))) ;=> ("--x" 3 #\x)
(define copy (string-copy text))
(string-fill! text #\o)
(show (list text copy)) ;=> ("ooo" "--x")
(show (list (substring "hello" 1 3) (substring "hello" 5 5) (string) (string #\a))) ;=> ("el" "" "" "a")
(show (list (string-append) (string-append "a" "" "bc"))) ;=> ("" "abc")
(show (string-length (make-string 2))) ;=> 2

(show '("a\"b\\c\n" #\space #\newline #\x)) ;=> ("a\"b\\c\n" #\space #\newline #\x)
(display '("a\"b" #\c (d . "e") #("f")))
(write-char #\!)
(newline) ;=> (a"b c (d . e) #(f))!

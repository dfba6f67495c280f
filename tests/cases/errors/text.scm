;;; Wrong arguments to the procedures on characters, strings and ports.
;;; kind: errors
(char->integer 1) ;=> error: char->integer: not a character: 1
(integer->char 256) ;=> error: integer->char: out of range: 256
(char<? #\a 1) ;=> error: char<?: not a character: 1
(char-ci=? "a" #\a) ;=> error: char-ci=?: not a character: "a"
(char-upcase 'a) ;=> error: char-upcase: not a character: a
(string-length 'a) ;=> error: string-length: not a string: a
(string-ref "abc" 3) ;=> error: string-ref: index out of range: 3
(string-ref (vector 1) 0) ;=> error: string-ref: not a string: #(1)
(string-set! (make-string 1) 0 1) ;=> error: string-set!: not a character: 1
(string-set! (make-string 1) 1 #\a) ;=> error: string-set!: index out of range: 1
(substring "abc" 2 1) ;=> error: substring: index out of range: 2
(substring "abc" 0 4) ;=> error: substring: index out of range: 4
(string-append "a" 1) ;=> error: string-append: not a string: 1
(string<? "a" 1) ;=> error: string<?: not a string: 1
(string #\a 1) ;=> error: string: not a character: 1
(list->string 1) ;=> error: list->string: not a list: 1
(make-string 'a) ;=> error: make-string: not a number: a
(make-string 1 1) ;=> error: make-string: not a character: 1
(string-fill! (make-string 1) 1) ;=> error: string-fill!: not a character: 1
(display 1 2) ;=> error: display: not an output port: 2
(write-char "a") ;=> error: write-char: not a character: "a"
(read-char (current-output-port)) ;=> error: read-char: not an input port: #<output-port>
(close-output-port 1) ;=> error: close-output-port: not an output port: 1
(open-input-file 'a) ;=> error: open-input-file: not a string: a
(call-with-output-file "kept.txt" 1) ;=> error: call-with-output-file: not a procedure: 1
(newline (call-with-output-file "closed.txt" (lambda (port) port))) ;=> error: newline: port is closed: #<output-port>

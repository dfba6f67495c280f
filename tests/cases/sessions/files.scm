;;; An error in the middle of a file operation leaves the REPL as it was.
;;; kind: session
(with-output-to-file "out.txt" (lambda () (display "kept") (car 1))) ;=> error: car: not a pair: 1
(display "on the console") ;=> on the console
(call-with-input-file "out.txt" read) ;=> kept
(define port #f)
(with-input-from-file "out.txt" (lambda () (set! port (current-input-port)) (car 2))) ;=> error: car: not a pair: 2
(read port) ;=> error: read: port is closed: #<input-port>
(define (save name text) (call-with-output-file name (lambda (port) (display text port))))
(save "bad.scm" "(define before 1) (car 3) (define after 2)")
(load "bad.scm") ;=> error: car: not a pair: 3
before ;=> 1
after ;=> error: unbound variable: after
(save "open.scm" "\"no end")
(load "open.scm") ;=> error: open.scm:1: input ends inside a string: "no end"
(save "comment.scm" "#| no end")
(load "comment.scm") ;=> error: comment.scm:1: input ends inside a comment: #<eof>
(save "ratio.scm" "1\n(list 2/0\n  3)")
(load "ratio.scm") ;=> error: ratio.scm:2: no such number: "2/0"
(save "syntax.scm" "1\n\n(if)\n")
(load "syntax.scm") ;=> error: syntax.scm:3: bad syntax: (if)
(if) ;=> error: bad syntax: (if)
(define (bytes . codes) (list->string (map integer->char codes)))
(save "saved.scm" (string-append (bytes 239 187 191) "#!/usr/bin/env hack\r\n; note\r\n" (bytes 12 9) "(define text \"a\r\nb\")"))
(load "saved.scm")
text ;=> "a\nb"
(transcript-on "transcript.txt")
(* 6 7) ;=> 42
(transcript-off)
(with-input-from-file "transcript.txt" (lambda () (let* ((prompt (read)) (form (read))) (list prompt form)))) ;=> (> (* 6 7))

;;; Long lines, and lines with every kind of character and ending, written to a file and read back.
;;; not on: hack
;;; outside: no, Guile's read-line does not end a line at a carriage return

(import (scheme base) (scheme write) (scheme file))

(define long (make-string 9000 #\x))
(define lines (list "plain text" "" "tab\there" "λ first, é between, last €" long (string-append long "é" long) "end"))

(call-with-output-file "lines.txt"
  (lambda (port)
    (for-each (lambda (line ending) (write-string line port) (display ending port))
              lines
              '("\n" "\r\n" "\r" "\n" "\r\n" "\n" ""))))

(define (read-lines port)
  (let ((line (read-line port)))
    (if (eof-object? line) '() (cons line (read-lines port)))))

(write (equal? (call-with-input-file "lines.txt" read-lines) lines))
(newline) ;=> #t

;; Other ways of reading take up where a line's left off.
(write (call-with-input-file "lines.txt"
         (lambda (port)
           (let* ((first (read-char port)) (next (peek-char port)) (rest (read-line port)) (empty (read-line port)))
             (list first next rest empty (read-string 3 port))))))
(newline) ;=> (#\p #\l "lain text" "" "tab")

(write-string (string-append "all of this, " "é, and no more") (current-output-port) 4 17)
(newline) ;=> of this, é, a

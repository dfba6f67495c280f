;;; R4RS 6.10: ports, files and load.
(define (show x) (write x) (newline))

(show (list (input-port? (current-input-port)) (output-port? (current-output-port)) (input-port? 1))) ;=> (#t #t #f)

(show (call-with-output-file "data.txt"
        (lambda (port)
          (write '(a "b\"" #\c 12345678901234567890) port)
          (newline port)
          (display "xy" port)
          (write-char #\z port)
          'result))) ;=> result

(define port (open-input-file "data.txt"))
(show (read port)) ;=> (a "b\"" #\c 12345678901234567890)
(show (read-char port)) ;=> #\newline
(show (char-ready? port)) ;=> #t
(show (peek-char port)) ;=> #\x
(show (read-char port)) ;=> #\x
(show (read port)) ;=> yz
(show (map (lambda (get) (eof-object? (get port))) (list peek-char read-char read))) ;=> (#t #t #t)
(close-input-port port)
(close-input-port port)

(define console (current-output-port))
(with-output-to-file "other.txt" (lambda () (write 'redirected) (display "seen" console)))
(newline) ;=> seen
(show (with-input-from-file "other.txt" read)) ;=> redirected

(define out (open-output-file "data.txt"))
(close-output-port out)
(show (eof-object? (call-with-input-file "data.txt" read-char))) ;=> #t

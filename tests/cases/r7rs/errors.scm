;;; Errors that nothing handles.
;;; kind: errors
(vector-copy (vector 1) 2) ;=> error: vector-copy: index out of range: 2
(string-copy! (make-string 1) 0 "ab") ;=> error: string-copy!: index out of range: 0
(bytevector-u8-set! (bytevector 1) 0 256) ;=> error: bytevector-u8-set!: not a byte: 256
(bytevector-length "a") ;=> error: bytevector-length: not a bytevector: "a"
(floor/ 1 0) ;=> error: floor/: division by zero: 1 0
(exact-integer-sqrt -1) ;=> error: exact-integer-sqrt: out of range: -1
(exact +inf.0) ;=> error: exact: not a finite number: +inf.0
(boolean=? #t 1) ;=> error: boolean=?: not a boolean: 1
(char<? #\a #\b 3) ;=> error: char<?: not a character: 3
(string-map (lambda (c) 1) "a") ;=> error: string-map: not a character: 1
(read-u8 (open-input-string "a")) ;=> error: read-u8: not a binary port: #<input-port>
(write-string "a" (open-output-bytevector)) ;=> error: write-string: not a textual port: #<output-port>
(get-output-string (current-output-port)) ;=> error: get-output-string: the wrong kind of port: #<output-port>
(parameterize ((5 1)) 1) ;=> error: parameterize: not a parameter: 5
(parameterize ((current-output-port 5)) 1) ;=> error: parameterize: not an output port: 5
(error-object-message 5) ;=> error: error-object-message: not an error object: 5
(raise 'stop) ;=> error: uncaught exception: stop
(with-exception-handler (lambda (c) 1) (lambda () (raise 'stop))) ;=> error: raise: the handler returned, from: stop
(guard (e ((string? e) e)) (error "not for this guard:" 1 "two")) ;=> error: not for this guard: 1 "two"
(open-input-file "no such file") ;=> error: open-input-file: cannot open file: "no such file"

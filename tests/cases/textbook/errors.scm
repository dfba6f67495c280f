;;; kind: errors
(assert (= 1 2)) ;=> error: assertion failed
(assert #f "too small" 3) ;=> error: assertion failed: "too small" 3
(raise 'oops) ;=> error: uncaught exception: oops
(guard (e ((string? e) e)) (car 5)) ;=> error: car: not a pair: 5
(filter odd? 5) ;=> error: filter: not a list: 5
(fold-left + 0 '(1 . 2)) ;=> error: fold-left: not a list: (1 . 2)
(sort < '(2 1)) ;=> error: sort: not a procedure: (2 1)
(iota -1) ;=> error: iota: out of range: -1
(last-pair '()) ;=> error: last-pair: not a pair: ()
(stream-cdr '(1 2)) ;=> error: stream-cdr: not a stream pair: (1 2)
(stream-ref (stream 1) 1) ;=> error: stream-ref: not a stream pair: ()
(stream-head (stream 1) 2) ;=> error: stream-head: out of range: 2
(hash-table-ref (make-equal-hash-table) 'k) ;=> error: hash-table-ref: no such key: k
(hash-table-set! '() 1 2) ;=> error: hash-table-set!: not a hash table: ()
(get-output-string (current-output-port)) ;=> error: get-output-string: the wrong kind of port: #<output-port>
(let () (define-record-type point (make-point x) point? (x point-x)) (point-x 5)) ;=> error: point-x: not a point: 5
(random 0.) ;=> error: random: not a positive number: 0.0

;;; A bad argument to a procedure of a SRFI is an error that names the procedure and the cause.
;;; outside: no, the messages are our own
;;; not on: hack
(import (scheme base) (scheme write) (srfi 1) (srfi 27) (srfi 41) (srfi 64) (srfi 69) (srfi 95) (srfi 133) (srfi 151))
(define (report thunk)
  (guard (e (#t (display (error-object-message e)) (for-each (lambda (x) (display " ") (write x)) (error-object-irritants e))))
    (thunk))
  (newline))
(define-syntax fails (syntax-rules () ((_ expression) (report (lambda () expression)))))

(fails (take '(1 2) 3))
;=> take: index out of range 3
(fails (drop '(1) -1))
;=> drop: index out of range -1
(fails (take-right (circular-list 1) 1))
;=> take-right: the list is circular #0=(1 . #0#)
(fails (third '(1 2)))
;=> third: the list is too short (1 2)
(fails (last '()))
;=> last: not a pair ()
(fails (length+ '(1 . 2)))
;=> length+: not a list (1 . 2)
(fails (null-list? 5))
;=> null-list?: not a list 5
(fails (fold + 0 '(1 . 2)))
;=> fold: not a list (1 . 2)
(fails (fold 5 0 '()))
;=> fold: not a procedure 5
(fails (filter odd? 5))
;=> filter: not a list 5
(fails (partition 5 '()))
;=> partition: not a procedure 5
(fails (reverse! (circular-list 1)))
;=> reverse!: not a list #0=(1 . #0#)
(fails (any odd? '(2 . 3)))
;=> any: not a list (2 . 3)
(fails (every odd? '(1) 5))
;=> every: not a list 5
(fails (concatenate '(1 (2))))
;=> concatenate: not a list 1
(fails (delete 1 '(1) 2))
;=> delete: not a procedure 2
(fails (alist-delete 1 '(1)))
;=> alist-delete: not a pair 1
(fails (lset-union eq? '(1) 2))
;=> lset-union: not a list 2
(fails (list-tabulate -1 -))
;=> list-tabulate: out of range -1
(fails (unzip2 '((1))))
;=> unzip2: the list is too short (1)
(fails (pair-for-each car (circular-list 1)))
;=> pair-for-each: no list ends (#0=(1 . #0#))
(fails (random-integer 0))
;=> random-integer: not a positive exact integer 0
(fails (random-integer 2.0))
;=> random-integer: not a positive exact integer 2.0
(fails (random-source-state-set! (make-random-source) '(1 2)))
;=> random-source-state-set!: not the state of a random source (1 2)
(fails (random-source-make-reals default-random-source 1))
;=> random-source-make-reals: not a number between 0 and 1 1
(fails (random-source-pseudo-randomize! default-random-source -1 0))
;=> random-source-pseudo-randomize!: out of range -1
(fails (stream-car stream-null))
;=> stream-car: the stream is empty
(fails (stream-cdr '(1)))
;=> stream-cdr: not a stream (1)
(fails (stream-null? (stream-cdr (stream-cons 1 2))))
;=> not a stream 2
(fails (stream-take -1 stream-null))
;=> stream-take: not an integer from 0 up -1
(fails (stream-map 5 stream-null))
;=> stream-map: not a procedure 5
(fails (stream-append stream-null 5))
;=> stream-append: not a stream 5
(fails (stream-ref (stream 1) 1))
;=> stream-ref: the stream is too short
(fails (stream-range 'a 1))
;=> stream-range: not a number a
(fails (stream-match (stream 1) (() 0)))
;=> stream-match: no pattern matches
(fails (test-assert 1))
;=> test-assert: there is no test runner, as there has been no test-begin
(fails (test-end))
;=> test-end: there is no test runner, as there has been no test-begin
(fails (test-with-runner (test-runner-null) (test-end)))
;=> test-end: no group has begun
(fails (test-with-runner 5 1))
;=> test-runner-current: not a test runner 5
(fails (test-match-any 'a))
;=> test-match-any: not a test specifier a
(fails (test-read-eval-string "1 2"))
;=> test-read-eval-string: not just one datum "1 2"
(fails (hash-table-ref (make-hash-table) 'key))
;=> hash-table-ref: no such key key
(fails (hash-table-update! (make-hash-table) 'key -))
;=> hash-table-update!: no such key key
(fails (hash-table-set! '() 1 2))
;=> hash-table-set!: not a hash table ()
(fails (alist->hash-table '(1)))
;=> alist->hash-table: not a pair 1
(fails (hash 1 0))
;=> hash: not a positive exact integer 0
(fails (string-hash 'a))
;=> string-hash: not a string a
(fails (hash-table-set! (make-hash-table eq? list) 1 2))
;=> a hash function gave no exact integer (1 7)
(fails (sort 5 <))
;=> sort: not a list, a vector or a string 5
(fails (sort '(1) 5))
;=> sort: not a procedure 5
(fails (sort '(1 a)))
;=> sort: an order is needed to compare a 1
(fails (merge '(1) 2 <))
;=> merge: not a list 2
(fails (vector-swap! (vector 1) 0 1))
;=> vector-swap!: index out of range 1
(fails (vector-fold + 0 '(1)))
;=> vector-fold: not a vector (1)
(fails (vector-reverse! (vector 1 2) 2 1))
;=> vector-reverse!: index out of range 2
(fails (vector-reverse-copy! (vector 1) 0 (vector 1 2)))
;=> vector-reverse-copy!: index out of range 0
(fails (vector-append-subvectors (vector) 0))
;=> vector-append-subvectors: each vector needs a start and an end (#() 0)
(fails (bit-field 1 3 2))
;=> bit-field: the field ends before it starts 3 2
(fails (bit-set? -1 0))
;=> bit-set?: index out of range -1
(fails (copy-bit 0 0 1))
;=> copy-bit: not a boolean 1
(fails (bitwise-nand 1.5 1))
;=> bitwise-nand: not an exact integer 1.5
(fails (list->bits '(1)))
;=> list->bits: not a boolean 1

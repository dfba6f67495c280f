;;; heavy
;;; outside: no, they are MIT Scheme's
(define (show . values) (write values) (newline))
(define table (make-equal-hash-table))
(define (keys) (list -7 'a "a" #\a (list 1 (list 2)) (cons 1 2) (vector 1 "b") (expt 10 30) (/ 1 3) (/ 3 2.) car))

(for-each (lambda (key value) (hash-table-set! table key value)) (keys) (iota 11))
(show (map (lambda (key) (hash-table-ref table key)) (keys))) ;=> ((0 1 2 3 4 5 6 7 8 9 10))
(show (hash-table-ref table 'b (lambda () 'none)) (hash-table-ref/default table 'b 0) (hash-table/get table 'a 0)) ;=> (none 0 1)
(hash-table-update! table 'a - (lambda () 0))
(hash-table-update!/default table 'b 1+ 41)
(hash-table-delete! table "a")
(hash-table-delete! table "never there")
(show (hash-table-ref table 'a) (hash-table-ref table 'b) (hash-table-contains? table "a") (hash-table-count table)) ;=> (-1 42 #f 11)
(hash-table-clear! table)
(hash-table/put! table 'k 'v)
(show table (hash-table? table) (hash-table? '()) (hash-table->alist table)) ;=> (#<hash-table> #t #f ((k . v)))
(hash-table-walk table show) ;=> (k v)

;; It grows.
(define squares (make-strong-eqv-hash-table))
(for-each (lambda (n) (hash-table-set! squares n (square n))) (iota 100))
(show (equal? (sort (hash-table-keys squares) <) (iota 100)) (apply + (hash-table-values squares))) ;=> (#t 328350)

;; With eqv?, a key is the same key after it has changed, and another with its contents is not.
(define key (list 1))
(hash-table-set! squares key 'found)
(set-car! key 2)
(show (hash-table-ref squares key) (hash-table-contains? squares (list 2))) ;=> (found #f)

(set-cdr! key key)
(hash-table-set! table key 'circular)
(show (hash-table-ref table key)) ;=> (circular)

;; A literal bignum starts in another form than one that is computed.
(hash-table-set! table 1099511627776 'large)
(show (hash-table-ref/default table (expt 2 40) #f)) ;=> (large)

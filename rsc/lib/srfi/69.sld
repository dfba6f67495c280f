;;; SRFI 69: hash tables. common/hashing.scm works out the hashes.

(define-library (srfi 69)
  (export make-hash-table hash-table? alist->hash-table hash-table-equivalence-function hash-table-hash-function
          hash-table-ref hash-table-ref/default hash-table-set! hash-table-delete! hash-table-exists?
          hash-table-update! hash-table-update!/default
          hash-table-size hash-table-keys hash-table-values hash-table-walk hash-table-fold hash-table->alist
          hash-table-copy hash-table-merge! hash string-hash string-ci-hash hash-by-identity)
  (import (scheme base) (scheme char) (ribbit))
  (include "../common/hash-tables.scm")
  (begin

    ;;; Hash functions

    (define (below who hash bound)
      (let ((bound (%optional who bound %fixnum-max)))
        (%check (and (exact-integer? bound) (> bound 0)) who "not a positive exact integer" bound)
        (remainder hash bound)))

    (define (hash x . bound) (below 'hash (%equal-hash x) bound))
    (define (hash-by-identity x . bound) (below 'hash-by-identity (%eqv-hash x) bound))
    (define (string-hash text . bound) (below 'string-hash (%equal-hash (%string 'string-hash text)) bound))

    (define (string-ci-hash text . bound)
      (below 'string-ci-hash (%equal-hash (string-foldcase (%string 'string-ci-hash text))) bound))

    (define (hash-function-for same?)
      (cond ((or (eq? same? eq?) (eq? same? eqv?)) hash-by-identity)
            ((eq? same? string=?) string-hash)
            ((eq? same? string-ci=?) string-ci-hash)
            (else hash)))

    ;; A procedure that takes a key and the number of buckets, and gives the index of one.
    ;; The SRFI does not say whether a user's hash function gets a bound, so it does if it can take one.
    (define (indexer hash-function)
      (cond ((eq? hash-function hash) (lambda (key size) (remainder (%equal-hash key) size)))
            ((eq? hash-function hash-by-identity) (lambda (key size) (remainder (%eqv-hash key) size)))
            (else (let ((takes-one? (%takes-one-argument? hash-function)))
                    (lambda (key size)
                      (let ((hash (if takes-one? (hash-function key) (hash-function key size))))
                        (%check (exact-integer? hash) #f "a hash function gave no exact integer" hash)
                        (modulo hash size)))))))

    ;;; The layout

    (define-record-type <hash-table> (new-table same? hash-function index buckets count) hash-table?
      (same? equivalence)
      (hash-function hash-function)
      (index index-function)
      (buckets %buckets %set-buckets!)
      (count entry-count set-entry-count!))

    (define (%hash-table who x)
      (%check (hash-table? x) who "not a hash table" x)
      x)

    (define (with-buckets table buckets)
      (new-table (equivalence table) (hash-function table) (index-function table) buckets (entry-count table)))

    (define (%add-to-count! table change) (set-entry-count! table (+ (entry-count table) change)))
    (define (%crowded? table) (> (entry-count table) (* (vector-length (%buckets table)) 2)))

    ;; A size is one less than a power of two, so that neither round numbers nor multiples of 256 crowd together.
    (define (%larger-table table)
      (with-buckets table (make-vector (+ (* (vector-length (%buckets table)) 4) 3) '())))

    (define (%bucket-index table key) ((index-function table) key (vector-length (%buckets table))))

    ;; eq? may tell two equal characters or large integers apart, which no one would want of keys.
    (define (%find-entry who table key)
      (let* ((buckets (%buckets (%hash-table who table)))
             (same? (equivalence table))
             (same? (if (eq? same? eq?) eqv? same?)))
        (let search ((bucket (vector-ref buckets ((index-function table) key (vector-length buckets)))))
          (cond ((null? bucket) #f)
                ((same? key (car (car bucket))) (car bucket))
                (else (search (cdr bucket)))))))

    ;;; Tables

    ;; The options are [same? [hash-function]]. Any more are for other implementations.
    (define (empty-table who options)
      (let* ((same? (if (pair? options) (%procedure who (car options)) equal?))
             (hash-function (if (and (pair? options) (pair? (cdr options)))
                                (%procedure who (cadr options))
                                (hash-function-for same?))))
        (new-table same? hash-function (indexer hash-function) (make-vector 7 '()) 0)))

    (define (make-hash-table . options) (empty-table 'make-hash-table options))

    (define (alist->hash-table alist . options)
      (%length 'alist->hash-table alist)
      (let ((table (empty-table 'alist->hash-table options)))
        (for-each (lambda (entry)
                    (if (not (hash-table-exists? table (car (%pair 'alist->hash-table entry))))
                        (hash-table-set! table (car entry) (cdr entry))))
                  alist)
        table))

    (define (hash-table-equivalence-function table) (equivalence (%hash-table 'hash-table-equivalence-function table)))
    (define (hash-table-hash-function table) (hash-function (%hash-table 'hash-table-hash-function table)))
    (define (hash-table-size table) (entry-count (%hash-table 'hash-table-size table)))
    (define (hash-table-exists? table key) (pair? (%find-entry 'hash-table-exists? table key)))

    (define (hash-table-fold table combine result)
      (%procedure 'hash-table-fold combine)
      (%fold (lambda (result entry) (combine (car entry) (cdr entry) result)) result (%entries 'hash-table-fold table)))

    ;; Later SRFIs ask for a copy that may be changed with a second argument. Every copy may.
    (define (hash-table-copy table . mutable?)
      (%optional 'hash-table-copy mutable? #t)
      (with-buckets (%hash-table 'hash-table-copy table)
                    (vector-map (lambda (bucket) (map (lambda (entry) (cons (car entry) (cdr entry))) bucket))
                                (%buckets table))))

    (define (hash-table-merge! table other)
      (%hash-table 'hash-table-merge! table)
      (for-each (lambda (entry) (hash-table-set! table (car entry) (cdr entry))) (%entries 'hash-table-merge! other))
      table)))

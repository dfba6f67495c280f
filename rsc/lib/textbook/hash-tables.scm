;;; MIT Scheme's hash tables. common/hash-tables.scm has the procedures that SRFI 69 has too.
;;;
;;;   hash table   [vector of buckets, (count . do keys match by `equal?`), 34]

(define %hash-table-tag 34)

(define (%make-hash-table by-equal?)
  (use-feature hash-tables)
  (##rib (make-vector 3 '()) (cons 0 by-equal?) %hash-table-tag))

;; Each may be given a size to start with, which it has no need of.
(define (make-equal-hash-table . size) (%make-hash-table #t))
(define (make-strong-eqv-hash-table . size) (%make-hash-table #f))
(define (make-hash-table . size) (%make-hash-table #t))

(define (hash-table? x) (%tagged? x %hash-table-tag))

(define (%hash-table who x)
  (%check (hash-table? x) who "not a hash table" x)
  x)

(define-integrable (%buckets table) (##field0 table))
(define-integrable (%entry-count table) (car (##field1 table)))
(define-integrable (%by-equal? table) (cdr (##field1 table)))

(define-integrable (%set-buckets! table buckets) (##field0-set! table buckets))
(define-integrable (%crowded? table) (> (%entry-count table) (* (%size (%buckets table)) 4)))

(define-integrable (%larger-table table)
  (##rib (make-vector (* (%size (%buckets table)) 3) '()) (##field1 table) %hash-table-tag))

(define (%add-to-count! table change)
  (set-car! (##field1 table) (+ (%entry-count table) change)))

;;; Hashing

(cond-expand
 ((primitive %make-array)
  (##include-once (ribbit "common/hashing"))
  (define (%key-hash table key) (if (%by-equal? table) (%equal-hash key) (%eqv-hash key))))
 (else
  ;; So small that mixing two hashes gives a fixnum.
  (define-integrable (%hash-range) (quotient %fixnum-max 32))

  ;; The collector moves objects, so a hash can come only from what they hold. It looks `depth` levels into
  ;; lists, strings and vectors, and at no more than 20 elements of each, since they may be circular.
  (define (%hash x depth)
    (cond ((%fixnum? x) (modulo x (%hash-range)))
          ((symbol? x) (%hash (%symbol-name x) 1))
          ((or (char? x) (number? x)) (%hash (##field0 x) 1))
          ((eq? depth 0) 0)
          ((or (string? x) (vector? x)) (%hash (%cells x) depth))
          ((pair? x)
           (let mix ((hash 0) (rest x) (left 20))
             (if (and (pair? rest) (> left 0))
                 (mix (remainder (+ (* hash 29) (%hash (car rest) (- depth 1))) (%hash-range)) (cdr rest) (- left 1))
                 (+ hash (%hash rest 0)))))
          (else 0)))

  ;; What a key holds may change, if it is matched by `eqv?`.
  (define-integrable (%key-hash table key) (%hash key (if (%by-equal? table) 3 0)))))

(define (%bucket-index table key)
  (remainder (%key-hash table key) (%size (%buckets table))))

;;; Entries

(define (%find-entry who table key)
  (%hash-table who table)
  (%assoc who (if (%by-equal? table) equal? eqv?) key (vector-ref (%buckets table) (%bucket-index table key))))

(define (hash-table-clear! table)
  (vector-fill! (%buckets (%hash-table 'hash-table-clear! table)) '())
  (set-car! (##field1 table) 0))

(define (hash-table-contains? table key)
  (pair? (%find-entry 'hash-table-contains? table key)))

(define (hash-table-count table) (%entry-count (%hash-table 'hash-table-count table)))

;; Older names.
(define (hash-table/put! table key value) (hash-table-set! table key value))
(define (hash-table/get table key default) (hash-table-ref/default table key default))

;;; MIT Scheme's hash tables.
;;;
;;;   hash table   [vector of buckets, (count . do keys match by `equal?`), 34]
;;;
;;; A bucket is a list of (key . value).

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

(define (%add-to-count! table change)
  (set-car! (##field1 table) (+ (%entry-count table) change)))

;;; Hashing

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
(define (%bucket-index table key)
  (remainder (%hash key (if (%by-equal? table) 3 0)) (%size (%buckets table))))

;;; Entries

(define (%find-entry who table key)
  (%hash-table who table)
  (%assoc who (if (%by-equal? table) equal? eqv?) key (vector-ref (%buckets table) (%bucket-index table key))))

(define (%change-bucket! table key change)
  (let ((index (%bucket-index table key)))
    (vector-set! (%buckets table) index (change (vector-ref (%buckets table) index)))))

(define (%file-entry! table entry)
  (%change-bucket! table (car entry) (lambda (bucket) (cons entry bucket))))

(define (%entries who table)
  (%fold %push-all '() (%cells (%buckets (%hash-table who table)))))

(define (hash-table-set! table key value)
  (let ((entry (%find-entry 'hash-table-set! table key)))
    (cond (entry (set-cdr! entry value))
          (else (%file-entry! table (cons key value))
                (%add-to-count! table 1)
                (if (> (%entry-count table) (* (%size (%buckets table)) 4)) (%add-buckets! table))))))

;; The table changes only when the new buckets are ready, so running out of memory loses no entry.
(define (%add-buckets! table)
  (let ((larger (##rib (make-vector (* (%size (%buckets table)) 3) '()) (##field1 table) %hash-table-tag)))
    (for-each (lambda (bucket) (for-each (lambda (entry) (%file-entry! larger entry)) bucket))
              (%cells (%buckets table)))
    (##field0-set! table (%buckets larger))
    (%no-value)))

(define (hash-table-delete! table key)
  (let ((entry (%find-entry 'hash-table-delete! table key)))
    (cond (entry (%change-bucket! table key (lambda (bucket) (%filter (lambda (x) (not (eq? x entry))) bucket)))
                 (%add-to-count! table -1)))))

(define (hash-table-clear! table)
  (vector-fill! (%buckets (%hash-table 'hash-table-clear! table)) '())
  (set-car! (##field1 table) 0))

;; `fail` is a list of at most one thunk, which gives the value for a key that is not there.
(define (%table-value who table key fail)
  (let ((entry (%find-entry who table key)) (fail (%optional who fail #f)))
    (cond (entry (cdr entry))
          (fail (fail))
          (else (%error who (%text "no such key") key)))))

(define (hash-table-ref table key . fail)
  (%table-value 'hash-table-ref table key fail))

(define (hash-table-ref/default table key default)
  (let ((entry (%find-entry 'hash-table-ref/default table key)))
    (if entry (cdr entry) default)))

(define (hash-table-contains? table key)
  (pair? (%find-entry 'hash-table-contains? table key)))

(define (hash-table-update! table key update . fail)
  (hash-table-set! table key (update (%table-value 'hash-table-update! table key fail))))

(define (hash-table-update!/default table key update default)
  (hash-table-update! table key update (lambda () default)))

;; Their older names.
(define (hash-table/put! table key value) (hash-table-set! table key value))
(define (hash-table/get table key default) (hash-table-ref/default table key default))

;;; The whole table, in no particular order

(define (hash-table-count table) (%entry-count (%hash-table 'hash-table-count table)))
(define (hash-table-keys table) (map car (%entries 'hash-table-keys table)))
(define (hash-table-values table) (map cdr (%entries 'hash-table-values table)))

(define (hash-table->alist table)
  (map (lambda (entry) (cons (car entry) (cdr entry))) (%entries 'hash-table->alist table)))

(define (hash-table-walk table procedure)
  (for-each (lambda (entry) (procedure (car entry) (cdr entry))) (%entries 'hash-table-walk table)))

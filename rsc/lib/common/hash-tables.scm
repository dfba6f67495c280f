;;; What MIT Scheme's hash tables and SRFI 69's have in common.
;;;
;;; A table has a vector of buckets, and a bucket is a list of (key . value). textbook/hash-tables.scm and
;;; srfi/69.sld each say how a table is laid out, how it finds a key and when it grows.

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
                (if (%crowded? table) (%add-buckets! table))))))

;; The table changes only when the new buckets are ready, so running out of memory loses no entry.
(define (%add-buckets! table)
  (let ((larger (%larger-table table)))
    (for-each (lambda (bucket) (for-each (lambda (entry) (%file-entry! larger entry)) bucket))
              (%cells (%buckets table)))
    (%set-buckets! table (%buckets larger))
    (%no-value)))

(define (hash-table-delete! table key)
  (let ((entry (%find-entry 'hash-table-delete! table key)))
    (cond (entry (%change-bucket! table key (lambda (bucket) (%filter (lambda (x) (not (eq? x entry))) bucket)))
                 (%add-to-count! table -1)))))

;; `fail` is a list of at most one thunk, which gives the value for a key that is not there.
(define (%table-value who table key fail)
  (let ((entry (%find-entry who table key)) (fail (%optional who fail #f)))
    (cond (entry (cdr entry))
          (else (%check fail who "no such key" key)
                (fail)))))

(define (hash-table-ref table key . fail)
  (%table-value 'hash-table-ref table key fail))

(define (hash-table-ref/default table key default)
  (let ((entry (%find-entry 'hash-table-ref/default table key)))
    (if entry (cdr entry) default)))

(define (hash-table-update! table key update . fail)
  (hash-table-set! table key (update (%table-value 'hash-table-update! table key fail))))

(define (hash-table-update!/default table key update default)
  (hash-table-update! table key update (lambda () default)))

;;; The whole table, in no particular order

(define (hash-table-keys table) (map car (%entries 'hash-table-keys table)))
(define (hash-table-values table) (map cdr (%entries 'hash-table-values table)))

(define (hash-table->alist table)
  (map (lambda (entry) (cons (car entry) (cdr entry))) (%entries 'hash-table->alist table)))

(define (hash-table-walk table procedure)
  (for-each (lambda (entry) (procedure (car entry) (cdr entry))) (%entries 'hash-table-walk table)))

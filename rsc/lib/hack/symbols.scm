;;; The symbol table on Hack: 64 buckets, by the sum of a name's codes.
;;;
;;; Boot builds the program's own symbols side by side, in bucket order, with packed names. A table
;;; in ROM says where each bucket starts. Symbols that are made later have strings for names, and
;;; hang in lists from BUCKETS, where the collector drops those that nothing uses.

(define %last-bucket 63)

(define-integrable (%symbol-name symbol) (%text->string (##field1 symbol)))
(define-integrable (%next-rib rib) (%untag (##+ rib 1)))

(define (%bucket-of codes)
  (let add ((codes codes) (sum 0))
    (if (null? codes)
        (%bit-and sum %last-bucket)
        (add (##field1 codes) (##+ (##field0 codes) sum)))))

;; The first of a bucket's symbols that passes the test, or #f.
(define (%search-bucket bucket found? key)
  (use-feature hack/symbol-table)
  (let ((start (##+ bucket (%address "bucket_starts"))))
    (let built-in ((symbol (%value-at start)))
      (cond ((eq? symbol (%value-at (##+ start 1)))
             (let made ((symbols (%value-at (##+ bucket (%address "BUCKETS")))))
               (cond ((null? symbols) #f)
                     ((found? (##field0 symbols) key) (##field0 symbols))
                     (else (made (##field1 symbols))))))
            ((found? symbol key) symbol)
            (else (built-in (%next-rib symbol)))))))

(define (%named? symbol codes)
  (let ((name (##field1 symbol)))
    (if (%fixnum? name)
        (%text=? name codes)
        (let compare ((own (##field0 name)) (codes codes))
          (if (and (pair? own) (pair? codes))
              (and (eq? (##field0 own) (##field0 codes))
                   (compare (##field1 own) (##field1 codes)))
              (eq? own codes))))))

;; The symbol that a list of character codes names. The list is not kept.
(define (%intern codes)
  (let ((bucket (%bucket-of codes)))
    (or (%search-bucket bucket %named? codes)
        (let ((symbol (##rib (%host-constant unbound) (%sequence codes %string-tag) %symbol-tag))
              (address (##+ bucket (%address "BUCKETS"))))
          (%set-value-at! address (cons symbol (%value-at address)))
          symbol))))

;; A symbol that names the procedure, or #f.
(define (%procedure-name procedure)
  (if-feature eval
              (let search ((bucket %last-bucket))
                (and (>= bucket 0)
                     (or (%search-bucket bucket
                                         (lambda (symbol value) (eq? (##field0 symbol) value))
                                         procedure)
                         (search (- bucket 1)))))
              (let ((entry (assq (##field0 procedure) (%host-constant procedure-names))))
                (and entry (cdr entry)))))

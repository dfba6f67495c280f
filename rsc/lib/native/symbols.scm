;;; The symbol table as a hash table: a vector of buckets, each a list of symbols.
;;; It is made from portable/symbols.scm's list when the first name is looked up.

(define %symbol-buckets #f)

;; How many more symbols fit before there have to be more buckets.
(define %symbol-room 0)

(define-integrable (%bucket-for hash buckets)
  (remainder hash (%size buckets)))

(define (%file-symbol! symbol hash buckets)
  (let ((i (%bucket-for hash buckets)))
    (vector-set! buckets i (cons symbol (vector-ref buckets i)))))

(define (%rehash-symbols!)
  (let* ((count (length %symbols))
         (buckets (make-vector (* count 4) '())))
    (do ((rest (%reverse-onto %symbols '()) (cdr rest)))
        ((null? rest))
      (%file-symbol! (car rest) (%string-hash (%symbol-name (car rest))) buckets))
    (set! %symbol-buckets buckets)
    (set! %symbol-room (* count 3))))

;; The symbol with this name. The string is not kept.
(define (%intern-string name)
  (if (eq? %symbol-room 0) (%rehash-symbols!))
  (let ((hash (%string-hash name)))
    (or (%find-symbol name (vector-ref %symbol-buckets (%bucket-for hash %symbol-buckets)))
        (%add-symbol! (%slice name (%strings-are-bytes?) 0 (%size name)) hash))))

(define (%find-symbol name bucket)
  (cond ((null? bucket) #f)
        ((%same-text? name (%symbol-name (car bucket))) (car bucket))
        (else (%find-symbol name (cdr bucket)))))

(define (%add-symbol! name hash)
  (let ((symbol (##rib (%host-constant unbound) name %symbol-tag)))
    (set! %symbols (cons symbol %symbols))
    (set! %symbol-room (- %symbol-room 1))
    (%file-symbol! symbol hash %symbol-buckets)
    symbol))

(define-override (%intern codes)
  (%intern-string (%sequence codes %string-tag)))

(define-override (string->symbol string)
  (%intern-string (%string 'string->symbol string)))

(define-override (symbol->string symbol)
  (let ((name (%symbol-name (%symbol 'symbol->string symbol))))
    (%slice name (%strings-are-bytes?) 0 (%size name))))

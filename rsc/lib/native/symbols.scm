;;; The symbol table as a hash table. It is made from portable/symbols.scm's list when the first name is looked up.
;;;
;;;   entries   symbol, hash of its name, index of the next entry in its bucket or #f; and so on, oldest first
;;;   buckets   the index of the first entry in each, or #f
;;;
;;; With indexes for links, neither the collector nor a search goes from symbol to symbol at random. That would be slow
;;; once they outgrow the processor's caches.

(define %symbol-entries #f)
(define %symbol-buckets #f)
(define %entries-end 0)

(define-integrable (%bucket-for hash buckets) (remainder hash (%size buckets)))

(define-integrable (%link-entry! entries at buckets)
  (let ((i (%bucket-for (vector-ref entries (+ at 1)) buckets)))
    (vector-set! entries (+ at 2) (vector-ref buckets i))
    (vector-set! buckets i at)))

;; The table changes only when the new one is ready, so an interruption loses no symbol.
(define (%use-entries! entries end)
  (let ((buckets (make-vector (quotient (%size entries) 2) #f)))
    (do ((at 0 (+ at 3)))
        ((eq? at end))
      (%link-entry! entries at buckets))
    (set! %symbol-buckets buckets)
    (set! %symbol-entries entries)
    (set! %entries-end end)))

(define (%make-symbol-table!)
  (let ((entries (make-vector (* (length %symbols) 6) #f)))
    (do ((at 0 (+ at 3)) (rest (%reverse-onto %symbols '()) (cdr rest)))
        ((null? rest) (%use-entries! entries at))
      (vector-set! entries at (car rest))
      (vector-set! entries (+ at 1) (%string-hash (%symbol-name (car rest)))))))

;; The symbol with this name. The string is not kept.
(define (%intern-string name)
  (if (not %symbol-entries) (%make-symbol-table!))
  (let ((hash (%string-hash name)))
    (%find-symbol name hash (vector-ref %symbol-buckets (%bucket-for hash %symbol-buckets)))))

(define (%find-symbol name hash at)
  (cond ((not at) (%add-symbol! (%slice name (%strings-are-bytes?) 0 (%size name)) hash))
        ((and (eq? (vector-ref %symbol-entries (+ at 1)) hash)
              (%same-text? name (%symbol-name (vector-ref %symbol-entries at))))
         (vector-ref %symbol-entries at))
        (else (%find-symbol name hash (vector-ref %symbol-entries (+ at 2))))))

(define (%add-symbol! name hash)
  (let ((symbol (##rib (%host-constant unbound) name %symbol-tag)) (at %entries-end))
    (if (eq? at (%size %symbol-entries))
        (%use-entries! (%join (list %symbol-entries %symbol-entries %symbol-entries) #f %vector-tag) at))
    (set! %symbols (cons symbol %symbols))
    (set! %entries-end (+ at 3))
    (vector-set! %symbol-entries at symbol)
    (vector-set! %symbol-entries (+ at 1) hash)
    (%link-entry! %symbol-entries at %symbol-buckets)
    symbol))

(define-override (%intern codes)
  (%intern-string (%sequence codes %string-tag)))

(define-override (string->symbol string)
  (%intern-string (%string 'string->symbol string)))

(define-override (symbol->string symbol)
  (let ((name (%symbol-name (%symbol 'symbol->string symbol))))
    (%slice name (%strings-are-bytes?) 0 (%size name))))

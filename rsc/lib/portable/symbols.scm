;;; The symbol table for any Ribbit VM: a list.

;; The VM's own list also has the library's variables, whose names the compiler left empty.
;; Its first symbol stands for the one whose name really is empty. Any non-pair ends it.
;; This runs before `pair?` is defined.
(define (%named-symbols all)
  (let loop ((rest (##field1 all)) (named (cons (##field0 all) '())))
    (if (and (##rib? rest) (##eqv? (##field2 rest) 0))
        (loop (##field1 rest)
              (if (##eqv? (%size (%symbol-name (##field0 rest))) 0) named (cons (##field0 rest) named)))
        named)))

;; The packed encoding lists only symbols that have a name.
(define %symbols
  (if-feature encoding/packed
              (%host-constant symbols)
              (%named-symbols (%host-constant symbols))))

(define-integrable (%symbol-name symbol) (##field1 symbol))

(define (%same-codes? a b)
  (cond ((##eqv? a '()) (##eqv? b '()))
        ((##eqv? b '()) #f)
        (else (and (##eqv? (##field0 a) (##field0 b))
                   (%same-codes? (##field1 a) (##field1 b))))))

;; The symbol that a list of character codes names. The list is not kept.
(define (%intern codes)
  (let search ((rest %symbols))
    (cond ((##eqv? rest '())
           (let ((symbol (##rib (%host-constant unbound)
                                (%sequence (append codes '()) %string-tag)
                                %symbol-tag)))
             (set! %symbols (cons symbol %symbols))
             symbol))
          ((%same-codes? codes (%cells (%symbol-name (##field0 rest)))) (##field0 rest))
          (else (search (##field1 rest))))))

;; The name of a global variable that holds the procedure, or #f. The oldest name wins.
(define (%procedure-name procedure)
  (let search ((rest %symbols) (name #f))
    (if (##eqv? rest '())
        name
        (let ((symbol (##field0 rest)))
          (search (##field1 rest) (if (##eqv? (##field0 symbol) procedure) symbol name))))))

;;; The symbol table for any Ribbit VM: a list.

(define %symbols (%host-constant symbols))

(define-integrable (%symbol-name symbol) (##field1 symbol))

;; The list also has the symbols whose names the compiler left out.
(define (%named? symbol)
  (##< 0 (%size (%symbol-name symbol))))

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
          (search (##field1 rest)
                  (if (and (##eqv? (##field0 symbol) procedure) (%named? symbol)) symbol name))))))

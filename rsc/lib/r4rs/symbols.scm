;;; R4RS 6.4: symbols.

(define (symbol->string symbol)
  (string-copy (%symbol-name (%symbol 'symbol->string symbol))))

(define (string->symbol string)
  (%intern (%string-codes 'string->symbol string)))

;;; Ribbit's smallest library with a REPL. There are no checks, and eval sees only what is listed here.
;;; Its forms are quote, lambda, if, set!, define, begin, cond, and, or and let.

(##include-once (ribbit "small/base"))
(##include-once (ribbit "small/ribbit"))

(%environment
 not eqv? eq? equal? pair? cons car cdr set-car! set-cdr! cadr cddr caddr cadddr
 null? list length list-tail list-ref list-set! fold
 symbol? symbol->string string->symbol
 = < + - * quotient
 string? string-length string-ref string-set! string->list list->string
 vector? vector-length vector-ref vector-set! vector->list list->vector
 procedure? call/cc
 read read-char peek-char eof-object? write display newline eval)

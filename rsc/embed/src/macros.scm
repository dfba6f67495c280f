;;; What the compiler's interpreter has besides R7RS. The value is the two procedures that the compiler calls.

;; No program is likely to spell such a name, since it takes bars.
(define gensym
  (let ((count first-gensym) (intern string->symbol) (join string-append) (digits number->string))
    (lambda prefix
      (set! count (+ count 1))
      (intern (join "g " (digits count))))))

;; The compiler spells a renamed identifier as x†12, and its name is still x.
(define symbol->string
  (let ((spelling symbol->string) (chars string->list) (text list->string) (number string->number)
        (memv memv) (reverse reverse) (cdr cdr))
    (lambda (symbol)
      (let* ((all (chars (spelling symbol))) (mark (memv #\† all)))
        (text (if (and mark (number (text (cdr mark)))) (reverse (cdr (memv #\† (reverse all)))) all))))))

;; The program's helpers may redefine any name, so these keep their own.
(let ((eval eval) (top-level (interaction-environment)) (call/cc call/cc) (apply apply) (cdr cdr) (list list)
      (cons cons) (assq assq) (eq? eq?) (symbol? symbol?) (error error))
  (define (evaluate form)
    (eval form top-level))

  (define (remembering procedure)
    (let ((results '()))
      (lambda (x)
        (cond ((assq x results) => cdr)
              (else (let ((result (procedure x)))
                      (set! results (cons (cons x result) results))
                      result))))))

  (define (call-renaming procedure form ask)
    (define (rename name)
      (if (symbol? name) (ask name) (error "rename: not a symbol:" name)))
    (define comparing-with
      (remembering (lambda (a) (remembering (lambda (b) (ask (list a b)))))))
    (define (compare a b)
      (or (eq? a b) (and (symbol? a) (symbol? b) ((comparing-with a) b))))
    (procedure form (remembering rename) compare))

  ;; Replies (#t expansion #f), or (#f question continuation) to ask something of the compiler.
  (define (start procedure style form)
    (call/cc
     (lambda (reply)
       (define (ask question)
         (call/cc (lambda (resume) (reply (list #f question resume)))))
       (list #t
             (case style
               ((operands) (apply procedure (cdr form)))
               ((expander) (procedure form ask))
               (else (call-renaming procedure form ask)))
             #f))))

  (list evaluate start))

;;; What the compiler's interpreter has besides R7RS. The value is the two procedures that the compiler calls.

;; No program is likely to spell such a name, since it takes bars.
(define gensym
  (let ((count 0) (intern string->symbol) (join string-append) (digits number->string))
    (lambda prefix
      (set! count (+ count 1))
      (intern (join "g " (digits count))))))

;; The program's helpers may redefine any name, so these keep their own.
(let ((eval eval) (top-level (interaction-environment)) (call/cc call/cc) (apply apply) (cdr cdr) (list list))
  (define (evaluate form)
    (eval form top-level))

  ;; Replies (#t expansion #f), or (#f form continuation) to have the compiler expand a form.
  (define (start procedure expander? form)
    (call/cc
     (lambda (reply)
       (define (expand form)
         (call/cc (lambda (resume) (reply (list #f form resume)))))
       (list #t (if expander? (procedure form expand) (apply procedure (cdr form))) #f))))

  (list evaluate start))

;;; What eval has on the classic board, whose ROM has room for about half of the flat board's.
;;; A compiled program that does not use eval has the whole library.

(use-feature hack/classic hack/syntax-rules)

(##include-once (ribbit "r4rs/essential-names"))

(%environment
 string-copy string-fill! vector-fill!
 peek poke plot unplot point? draw-line
 put-char get-char put-string draw-box fill-box clear-screen move-cursor
 key-down key-pressed wait-key key-code-down key-code-pressed)

;; The keywords that are defined after this point are left out.
(define-syntax %define-keyword
  (syntax-rules ()
    ((_ part ...) (begin))))

(define-override %newer-keywords '(when unless letrec* syntax-error))

;; A program that needs room of its own beside eval can turn this feature off.
(define-override (%syntax-rules transformer scope)
  (if-feature hack/syntax-rules (%r4rs/%syntax-rules transformer scope) (%bad-syntax transformer)))

;; The rest leave out code that eval has no use for here.
(define-syntax %with-eval
  (syntax-rules ()
    ((_ (name parameter ...) original body)
     (define-override (name parameter ...) (if-feature eval body (original parameter ...))))))

;; There are no files to name.
(%with-eval (%last-place) %r4rs/%last-place #f)
(%with-eval (%close-port port) %r4rs/%close-port #f)

;; There is no `rib`, so no procedure can be a number.
(%with-eval (%numbered-primitive number) %r4rs/%numbered-primitive #f)

;; No token is a directive, such as #lang.
(%with-eval (%token=? codes text) %r4rs/%token=? #f)

;; Characters and strings have only the names and escapes that the printer uses. A letter may come as a capital.
(define-override %other-character-names (if-feature eval '() %r4rs/%other-character-names))

(%with-eval (%read-escape codes) %r4rs/%read-escape
  (let ((char (%code->char (%downcase (%next)))))
    (cons (or (%code-for eq? char %string-escapes) (%read-fault (%text "unknown escape in a string") char))
          codes)))

;; The only numerals are integers, with or without a prefix. One that has a point or a slash is refused.
(%with-eval (%parse-prefixed codes radix letters exactness) %r4rs/%parse-prefixed
  (let ((letter (and (pair? codes) (eq? (car codes) (%code #\#)) (pair? (cdr codes)) (cadr codes))))
    (cond ((assq letter letters) => (lambda (entry) (%parse-prefixed (cddr codes) (cdr entry) '() #f)))
          ((eq? letter (%code #\e)) (%parse-prefixed (cddr codes) radix letters #f))
          ((%parse-integer codes radix))
          (else (and (%parse-integer (%filter %not-in-fraction? codes) radix) #t)))))

(define (%not-in-fraction? code)
  (not (memq code '(46 47 101))))

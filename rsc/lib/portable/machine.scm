;;; The machine-level parts of the library, for any Ribbit VM.

;; Some of Ribbit's hosts keep their primitives for files in the `lib` folder beside them.
(cond-expand
 ((primitive ##read-char-fd))
 (else (##include-once (ribbit "prim-io"))))

;; A fixed text, such as a message. Only the Hack machine packs them.
(define-syntax %text
  (syntax-rules ()
    ((_ string) string)))

(define-integrable (%text->string text) text)

;; Makes a string or a vector, which takes over the list.
(define (%sequence cells tag)
  (let count ((rest cells) (size 0))
    (if (##eqv? rest '())
        (##rib cells size tag)
        (count (##field1 rest) (##+ size 1)))))

;; Nothing is in ROM here.
(define-integrable (%constant? x) #f)

(cond-expand
 ((primitive ##apply) (define-integrable (%apply procedure arguments) (##apply procedure arguments)))
 (else (##include-once (ribbit "portable/apply"))))

(cond-expand
 ((primitive ##exit) (define-integrable (%exit status) (##exit status)))
 (else (##include-once (ribbit "portable/halt"))))

(##include-once (ribbit "r4rs/ribs"))

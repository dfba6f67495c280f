;;; The console for any Ribbit VM: standard input and output.

;; Whether the output's last line has text. Reading counts as the user having pressed Enter.
(define %line-started? #f)

(define (%console-write code)
  (set! %line-started? (not (eq? code (%code #\newline))))
  (%console-put code))

(cond-expand
 ((primitive ##stderr-fd)
  ;; Whether what is written is the program's last words, which belong on standard error.
  (define %console-to-errors? #f)
  (define-integrable (%console-put code)
    (if %console-to-errors? (##write-char-fd code (##stderr-fd)) (##putchar code))))
 (else (define-integrable (%console-put code) (##putchar code))))

(define (%console-fresh-line)
  (if %line-started? (%console-write (%code #\newline))))

(define (%console-read)
  (let ((code (##getchar)))
    (if (>= code 0) (set! %line-started? #f))
    code))

;; The host's primitives cannot tell whether input is waiting, nor drop it.
(define %console-read-line %console-read)

(define-integrable (%console-ready?) #t)

;; A terminal shows Ctrl-C as ^C, which a page does not.
(define-integrable (%console-discard interrupted?)
  (if-feature (not (or js/web wasm/web))
              (if interrupted? (set! %line-started? #t))))

;; There is no screen apart from the output.
(define-integrable (%greet) #f)

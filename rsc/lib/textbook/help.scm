;;; (help): one screenful.

;; Line by line, since the Hack machine unpacks a whole text to print it.
(define-syntax %emit-lines
  (syntax-rules ()
    ((_ line ...) (begin (%emit-line (%text line)) ...))))

(define (%emit-line text)
  (%emit-text text)
  (%emit (%code #\newline)))

(define (help)
  (%print-to-console)
  (%emit-lines "Try (+ 1 2), (define (twice x) (* 2 x)) or (load \"file.scm\").")
  (cond-expand
   ((host hack)
    (%emit-lines "Keys     Left Right Home End Backspace Delete edit; Ctrl-U erases"
                 "         Up Down recall lines; Ctrl-C stops; Ctrl-D or (exit) leaves"))
   (else (%emit-lines "Keys     Ctrl-C stops; Ctrl-D or (exit) leaves")))
  (%emit-lines "Errors   (where) lists what was running; (trace f) shows calls; (untrace f)"
               "Scheme   all of R4RS, with define-syntax, and these:"
               "Numbers  1/3 2.5 1+2i square cube inc dec random runtime"
               "Lists    nil filter reduce fold-left fold-right iota sort"
               "Streams  cons-stream stream-car stream-cdr stream-map stream->list"
               "Tables   make-equal-hash-table hash-table-set! hash-table-ref/default"
               "Control  values dynamic-wind guard raise assert case-lambda"
               "Data     define-record-type read-line open-input-string open-output-string")
  (cond-expand
   ((host hack)
    (%emit-lines "Screen   clear-screen put-string plot draw-line wait-key sleep peek poke"))
   (else))
  (%no-value))

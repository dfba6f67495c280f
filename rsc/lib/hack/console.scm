;;; The console's output: a cursor that writes on the character screen, wraps and scrolls.
;;;
;;; The screen is 25 rows of 80 cells, and a word holds two cells:
;;;
;;;        word 1024         word 1025              word 1063
;;;     | low   | high  | low   | high  |  ...  | low   | high  |
;;;       cell 0  cell 1  cell 2  cell 3         cell 78 cell 79

(cond-expand
 ((board classic) (##include-once (ribbit "hack/classic/cells")))
 (else
  (define %screen 1024)
  (define %second-row 1064)
  (define %last-row 1984)
  (define %screen-end 2024)
  (define %columns 80)
  (define %rows 25)
  (define %row-words 40)
  (define %tty 2047)

  (define-integrable (%half-ref word high?) (%peek-byte word high?))
  (define-integrable (%half-set! word high? code) (%poke-byte! word high? code))

  (define-integrable (%scroll-up!)
    (%copy-words! %second-row %screen (- %last-row %screen))
    (%fill-words! %last-row %row-words %blank))

  ;; A %text is packed as the screen is, but for a mark in its last word.
  (define-integrable (%put-greeting)
    (%copy-words! (%text "Hack Scheme. Type (help) to begin. ") %screen 17))))

(define %blank 0)
(define %tab 9)
(define %linefeed 10)
(define %return 13)
(define %space 32)

;;; Cells by number

(define (%cell-ref cell)
  (let ((word (quotient cell 2)))
    (%half-ref (+ word %screen) (> cell (+ word word)))))

(define (%cell-set! cell code)
  (let ((word (quotient cell 2)))
    (%half-set! (+ word %screen) (> cell (+ word word)) code)))

;;; The cursor
;;;
;;; The CPU cannot halve a number cheaply, so the cursor is kept as a word and a half of it.

(define %cursor-word %screen)
(define %cursor-high? #f)
(define %cursor-row-end %second-row)

(define (%cursor-cell)
  (let ((word (- %cursor-word %screen)))
    (+ (+ word word) (if %cursor-high? 1 0))))

(define (%move-cursor! cell)
  (let ((word (quotient cell 2)))
    (set! %cursor-high? (> cell (+ word word)))
    (set! %cursor-word (+ word %screen))
    (set! %cursor-row-end (+ (- %cursor-word (remainder word %row-words)) %row-words))))

(define (%next-row)
  (set! %cursor-high? #f)
  (cond ((eq? %cursor-row-end %screen-end)
         (%scroll-up!)
         (set! %cursor-word %last-row))
        (else
         (set! %cursor-word %cursor-row-end)
         (set! %cursor-row-end (+ %cursor-row-end %row-words)))))

(define (%put code) (%put-at-cursor code))

;; A full row wraps only when one more character comes, so a line of 80 leaves no empty row.
(define-integrable (%put-at-cursor code)
  (cond (%cursor-high?
         (%half-set! %cursor-word #t code)
         (set! %cursor-high? #f)
         (set! %cursor-word (+ %cursor-word 1)))
        (else
         (if (eq? %cursor-word %cursor-row-end) (%next-row))
         (%half-set! %cursor-word #f code)
         (set! %cursor-high? #t))))

;;; What the ports use

(define (%console-write code)
  (%poke %tty code)
  (cond ((> code %return) (%put code))
        ((eq? code %linefeed) (%next-row))
        ((eq? code %tab) (%put-tab))
        ((not (eq? code %return)) (%put code))))

(define (%put-tab)
  (%put %space)
  (if (> (remainder (%cursor-cell) 8) 0) (%put-tab)))

(define (%console-fresh-line)
  (if (or %cursor-high? (not (eq? (+ %cursor-word %row-words) %cursor-row-end)))
      (%console-write %linefeed)))

;; Opens a blank screen. It is no output, so the TTY does not get it.
(define-integrable (%greet)
  (cond ((eq? (%cursor-cell) 0)
         (%put-greeting)
         (%next-row))))

;;; The console's cells on the classic board: 23 rows of 64, which the VM draws as pixels.
;;;
;;; The console goes on counting in words of two cells, from 0. Only the VM knows where their pixels are.

(define %screen 0)
(define %second-row 32)
(define %last-row 704)
(define %screen-end 736)
(define %columns 64)
(define %rows 23)
(define %row-words 32)
(define %tty 15)

(define %pixel-words 8192)
(define %text-row-words 352)

;; Nothing keeps the text, so this tries each glyph. What is none of them counts as a full block.
(define (%half-ref word high?)
  (let try ((code %space))
    (cond ((eq? code 127) 219)
          ((%shows-glyph? word high? code) code)
          (else (try (+ code 1))))))

(define-integrable (%half-set! word high? code) (%put-glyph! word high? code))

(define (%blank-last-words! count)
  (%fill-words! (##- (%address "KBD") count) count 0))

(define-integrable (%scroll-up!)
  (%scroll!)
  (%blank-last-words! %text-row-words))

(define-integrable (%put-greeting)
  (for-each %put (%text-codes (%text "Hack Scheme. Esc stops a program."))))

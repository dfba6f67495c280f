;;; Shows the parenthesis that matches the one before the cursor.
;;;
;;; The earlier lines of an expression have gone to the reader, but they are still on the screen, so
;;; the search reads the screen, forwards from the last prompt.

(define %match-glyph 16)

;; The marked cell or #f, and the code that the mark covers.
(define %marked-cell #f)
(define %marked-code 0)

(define (%mark-match cursor)
  (let* ((last (- cursor 1))
         (cell (and (> last 0)
                    (%closes? (%cell-ref last))
                    (%find-match (%prompt-row last) last '()))))
    (if cell
        (begin
          (set! %marked-code (%cell-ref cell))
          (set! %marked-cell cell)
          (%cell-set! cell %match-glyph)))))

(define (%unmark-match)
  (if %marked-cell (%cell-set! %marked-cell %marked-code))
  (set! %marked-cell #f))

(define (%row-start cell)
  (- cell (remainder cell %columns)))

(define (%prompt-row cell)
  (let ((start (%row-start cell)))
    (if (or (eq? start 0) (eq? (%cell-ref start) %prompt-code))
        start
        (%prompt-row (- start 1)))))

(define %quote-code 34)
(define %open-code 40)
(define %close-code 41)
(define %comment-code 59)
(define %prompt-code 62)
(define %open-bracket-code 91)
(define %escape-code 92)
(define %close-bracket-code 93)

(define (%closes? code)
  (or (eq? code %close-code) (eq? code %close-bracket-code)))

;; The cell that the one at `last` closes, or #f. `open` lists the cells that are open at `cell`.
(define (%find-match cell last open)
  (and (<= cell last)
       (let ((code (%cell-ref cell))
             (next (+ cell 1)))
         (cond ((or (eq? code %open-code) (eq? code %open-bracket-code))
                (%find-match next last (cons cell open)))
               ((and (%closes? code) (pair? open))
                (if (eq? cell last) (car open) (%find-match next last (cdr open))))
               (else
                (%find-match (cond ((eq? code %escape-code) (+ next 1))
                                   ((eq? code %quote-code) (%past-string next last))
                                   ((or (eq? code %comment-code) (eq? code %blank))
                                    (+ (%row-start cell) %columns))
                                   (else next))
                             last
                             open))))))

(define (%past-string cell last)
  (let ((code (%cell-ref cell))
        (next (+ cell 1)))
    (cond ((or (> cell last) (eq? code %quote-code)) next)
          (else (%past-string (if (eq? code %escape-code) (+ next 1) next) last)))))

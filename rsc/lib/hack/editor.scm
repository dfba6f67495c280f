;;; The console's input: a line editor with history.
;;;
;;; The line is two lists that meet at the cursor. Only the first stays on the screen. The cursor, the
;;; second list and the matching parenthesis are drawn while the editor waits and are rubbed out when a
;;; key comes, so no command has to redraw anything, and text that was typed ahead costs little.

(##include-once (ribbit "hack/console"))
(##include-once (ribbit "hack/keyboard"))
(##include-once (ribbit "hack/parentheses"))

;; The codes left of the cursor follow a first pair that holds none, so there is always a last pair.
(define %before (cons #f '()))
(define %before-last %before)
(define %before-length 0)
;; The codes right of the cursor.
(define %after '())

;; A longer line goes to the reader in pieces, so that it cannot fill the heap.
(define %longest-line 640)

;;; Commands

(define (%insert code)
  (set-cdr! %before-last (cons code '()))
  (set! %before-last (cdr %before-last))
  (set! %before-length (+ %before-length 1))
  (%put (if (eq? code %tab) %space code)))

;; Takes away up to `count` codes left of the cursor, and gives them.
(define (%erase count)
  (let ((kept (if (< count %before-length) (- %before-length count) 0)))
    (%rub-out (- %before-length kept))
    (set! %before-length kept)
    (set! %before-last (list-tail %before kept))
    (%detach-rest)))

(define (%detach-rest)
  (let ((rest (cdr %before-last)))
    (set-cdr! %before-last '())
    rest))

(define (%left count)
  (set! %after (append (%erase count) %after)))

(define (%delete)
  (if (pair? %after) (set! %after (cdr %after))))

(define (%right)
  (if (pair? %after) (%insert (car %after)))
  (%delete))

(define (%end)
  (if (pair? %after) (begin (%right) (%end))))

(define (%rub-out count)
  (if (and (> count 0) (> (%cursor-cell) 0))
      (begin
        (%move-cursor! (- (%cursor-cell) 1))
        (%half-set! %cursor-word %cursor-high? %blank)
        (%rub-out (- count 1)))))

;;; History
;;;
;;; Lines are kept newest first. Each time %history-step more characters have come, all
;;; that is older than the previous such point is cut off, which bounds the heap that history takes.

(define %history '())
(define %history-step 400)
(define %history-room 0)
(define %history-cut #f)

;; The lines that Up and Down lead to.
(define %older '())
(define %newer '())

(define (%remember-line)
  (set! %history (cons (cdr %before) %history))
  (set! %history-room (- %history-room %before-length))
  (if (< %history-room 0)
      (begin
        (if %history-cut (set-cdr! %history-cut '()))
        (set! %history-cut %history)
        (set! %history-room %history-step))))

;; For when the heap has no room even to read and compile a line.
(define (%forget-history)
  (set! %history '())
  (set! %history-cut #f)
  (set! %older '())
  (set! %newer '()))

;; Puts `line` in the editor, and gives the one that was there.
(define (%exchange-line line)
  (%end)
  (let ((old (%erase %before-length)))
    (do ((codes line (cdr codes)))
        ((or (null? codes) (eq? (car codes) %linefeed)) old)
      (%insert (car codes)))))

(define (%up)
  (if (pair? %older)
      (begin
        (set! %newer (cons (%exchange-line (car %older)) %newer))
        (set! %older (cdr %older)))))

(define (%down)
  (%turn-history)
  (%up)
  (%turn-history))

(define (%turn-history)
  (let ((older %older))
    (set! %older %newer)
    (set! %newer older)))

;;; Waiting

(define %cursor-glyph 221)

;; How many cells the waiting editor has drawn past the codes left of the cursor.
(define %drawn 0)

(define (%draw-and-wait)
  (let draw ((codes (cons %cursor-glyph %after)))
    (if (pair? codes)
        (begin
          (%put (car codes))
          (set! %drawn (+ %drawn 1))
          (draw (cdr codes)))))
  (%mark-match (- (%cursor-cell) %drawn))
  (let ((key (%wait-for-key)))
    (%undraw)
    key))

(define (%undraw)
  (%unmark-match)
  (%rub-out %drawn)
  (set! %drawn 0))

;;; Keys

(define %ctrl-a 1)
(define %ctrl-c 3)
(define %ctrl-d 4)
(define %ctrl-e 5)
(define %ctrl-u 21)
(define %enter-key 128)
(define %backspace-key 129)
(define %left-key 130)
(define %up-key 131)
(define %right-key 132)
(define %down-key 133)
(define %home-key 134)
(define %end-key 135)
(define %delete-key 139)
;; A byte above 127 is typed as this plus the byte, apart from the keys above.
(define %byte-keys 256)

(define %end-of-input -1)

;; Whether the reader has only a piece of the current line.
(define %line-goes-on? #f)
;; Whether the current line's Enter has yet to come.
(define %editing? #f)

;; Takes keys until a line is ready, and gives its codes.
(define (%edit)
  (if (< %before-length %longest-line)
      (%edit-plainly %before-last %before-length)
      (begin
        (set! %line-goes-on? #t)
        (%take-line '()))))

;; Nearly every key is plain text, which this loop inserts without touching the variables above.
(define (%edit-plainly last length)
  (let ((key (%look-for-new-key 3)))
    (cond ((and (< key %enter-key) (>= key %space) (not (eq? length %longest-line)))
           (%put-at-cursor key)
           (##field1-set! last (cons key '()))
           (%edit-plainly (##field1 last) (+ length 1)))
          (else
           (set! %before-last last)
           (set! %before-length length)
           (%obey key)))))

(define (%obey key)
  (cond ((eq? key %enter-key) (%accept-line (cons %linefeed '())))
        ((eq? key %no-key) (%obey (%draw-and-wait)))
        ((not (eq? key %ctrl-d)) (%command key) (%edit))
        ((or (> %before-length 0) (pair? %after)) (%accept-line '()))
        (else (cons %end-of-input '()))))

(define (%command key)
  (cond ((eq? key %backspace-key) (%erase 1))
        ((eq? key %delete-key) (%delete))
        ((eq? key %left-key) (%left 1))
        ((eq? key %right-key) (%right))
        ((eq? key %up-key) (%up))
        ((eq? key %down-key) (%down))
        ((or (eq? key %home-key) (eq? key %ctrl-a)) (%left %before-length))
        ((or (eq? key %end-key) (eq? key %ctrl-e)) (%end))
        ((eq? key %ctrl-u) (%erase %before-length))
        ((>= key %byte-keys) (%insert (- key %byte-keys)))
        ((and (< key %enter-key) (not (eq? key %ctrl-c))) (%insert key))))

(define (%accept-line ending)
  (set! %editing? #f)
  (%end)
  (%next-row)
  (if (> %before-length 0) (%remember-line))
  (%take-line ending))

(define (%take-line ending)
  (set-cdr! %before-last ending)
  (set! %before-last %before)
  (set! %before-length 0)
  (%detach-rest))

;;; What the ports use

;; The part of the last line that has not been read.
(define %unread '())

(define (%console-read)
  (if (pair? %unread)
      (let ((code (car %unread)))
        (set! %unread (cdr %unread))
        code)
      (begin
        (%edit-line)
        (%console-read))))

;; All that is left of the line, or else the next one.
(define (%console-read-line)
  (if (null? %unread) (%edit-line))
  (let ((line %unread))
    (set! %unread '())
    line))

(define (%console-ready?) (pair? %unread))

(define (%edit-line)
  (set! %older %history)
  (set! %newer '())
  (set! %line-goes-on? #f)
  (set! %editing? #t)
  (set! %unread (%edit)))

;; Forgets the line, with any part of it that has yet to come. Ctrl-C or a full heap can stop the editor at
;; any point, so this tidies up after that too. After Ctrl-C, no more of what was being typed will come.
(define (%console-discard interrupted?)
  (let ((more? (or %line-goes-on? (and %editing? (not interrupted?)))))
    (set! %line-goes-on? #f)
    (set! %editing? #f)
    (%undraw)
    (%end)
    (%take-line '())
    (set! %unread '())
    (if more? (%skip-to-enter))))

(define (%skip-to-enter)
  (let ((key (%wait-for-key)))
    (if (not (or (eq? key %enter-key) (eq? key %ctrl-d))) (%skip-to-enter))))

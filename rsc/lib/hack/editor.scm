;;; The console's input: a line editor with history.
;;;
;;; The line is two lists that meet at the cursor. Only %before stays on the screen. The cursor,
;;; %after and the matching parenthesis are drawn while the editor waits and are rubbed out when a key
;;; comes, so no command has to redraw anything, and text that was typed ahead costs little.

(##include-once (ribbit "hack/console"))
(##include-once (ribbit "hack/keyboard"))
(##include-once (ribbit "hack/parentheses"))

;; Left of the cursor, nearest first, and how many they are.
(define %before '())
(define %before-length 0)
;; Right of the cursor.
(define %after '())

;; A longer line goes to the reader in pieces, so that it cannot fill the heap.
(define %longest-line 640)

;;; Commands. Those that may be repeated give #f when there was nothing to do.

(define (%insert code)
  (set! %before (cons code %before))
  (set! %before-length (+ %before-length 1))
  (%put (if (eq? code %tab) %space code)))

(define (%backspace)
  (and (pair? %before)
       (let ((code (car %before)))
         (set! %before (cdr %before))
         (set! %before-length (- %before-length 1))
         (%rub-out)
         code)))

(define (%delete)
  (and (pair? %after)
       (let ((code (car %after)))
         (set! %after (cdr %after))
         code)))

(define (%left)
  (let ((code (%backspace)))
    (and code (set! %after (cons code %after)))))

(define (%right)
  (let ((code (%delete)))
    (and code (%insert code))))

(define (%home) (if (%left) (%home)))
(define (%end) (if (%right) (%end)))
(define (%erase-before) (if (%backspace) (%erase-before)))

(define (%rub-out)
  (let ((cell (%cursor-cell)))
    (if (> cell 0) (%move-cursor! (- cell 1)))
    (%poke-byte! %cursor-word %cursor-high? %blank)))

(define (%unwind reversed tail)
  (if (pair? reversed)
      (%unwind (cdr reversed) (cons (car reversed) tail))
      tail))

;;; History
;;;
;;; Lines are kept reversed, newest first. Each time %history-step more characters have come, all
;;; that is older than the previous such point is cut off, which bounds the heap that history takes.

(define %history '())
(define %history-step 400)
(define %history-room 0)
(define %history-cut #f)

;; The lines that Up and Down lead to.
(define %older '())
(define %newer '())

(define (%remember-line)
  (set! %history (cons %before %history))
  (set! %history-room (- %history-room %before-length))
  (if (< %history-room 0)
      (begin
        (if %history-cut (set-cdr! %history-cut '()))
        (set! %history-cut %history)
        (set! %history-room %history-step))))

;; Puts `line` in the editor, and gives the one that was there.
(define (%exchange-line line)
  (%end)
  (let ((old %before))
    (%erase-before)
    (set! %after (%unwind line '()))
    (%end)
    old))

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

;; How many cells the waiting editor has drawn past %before.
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
  (if (> %drawn 0)
      (begin
        (set! %drawn (- %drawn 1))
        (%rub-out)
        (%undraw))))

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

;; Takes keys until a line is ready, and gives its codes.
(define (%edit)
  (if (< %before-length %longest-line)
      (%obey (%new-key 3))
      (begin
        (set! %line-goes-on? #t)
        (%take-line '()))))

(define (%obey key)
  (cond ((and (> key %ctrl-u) (< key %enter-key)) (%insert key) (%edit))
        ((eq? key %enter-key) (%accept-line (cons %linefeed '())))
        ((eq? key %no-key) (%obey (%draw-and-wait)))
        ((eq? key %ctrl-d)
         (%end)
         (if (pair? %before) (%accept-line '()) (cons %end-of-input '())))
        (else (%command key) (%edit))))

(define (%command key)
  (cond ((eq? key %backspace-key) (%backspace))
        ((eq? key %delete-key) (%delete))
        ((eq? key %left-key) (%left))
        ((eq? key %right-key) (%right))
        ((eq? key %up-key) (%up))
        ((eq? key %down-key) (%down))
        ((or (eq? key %home-key) (eq? key %ctrl-a)) (%home))
        ((or (eq? key %end-key) (eq? key %ctrl-e)) (%end))
        ((eq? key %ctrl-u) (%erase-before))
        ((>= key %byte-keys) (%insert (- key %byte-keys)))
        ((and (< key %enter-key) (not (eq? key %ctrl-c))) (%insert key))))

(define (%accept-line ending)
  (%end)
  (%next-row)
  (if (pair? %before) (%remember-line))
  (%take-line ending))

(define (%take-line ending)
  (let ((line (%unwind %before ending)))
    (set! %before '())
    (set! %before-length 0)
    line))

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

(define (%console-ready?) (pair? %unread))

(define (%edit-line)
  (set! %older %history)
  (set! %newer '())
  (set! %line-goes-on? #f)
  (set! %unread (%edit)))

;; Ctrl-C can come at any point of the editing, so this tidies up after that too.
(define (%console-discard)
  (%undraw)
  (%end)
  (%take-line '())
  (set! %unread '())
  (if %line-goes-on?
      (begin
        (%edit-line)
        (%console-discard))))

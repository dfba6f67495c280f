;;; What takes the place of the flat board's memory and devices on the classic board.

;;; Memory

;; Every rib's number is from 16384 up here, and so comes out negative.
(define-override (%constant? rib)
  (< (##+ rib 0) (%address "HEAP")))

;; The screen's addresses are bignums. Past the keyboard's there is no memory, and the course's emulator stops.
(define-override (%latch-address! who address)
  (%latch! who (%address "LATCH_ADDRESS") address)
  (let ((high (%peek-byte (%address "LATCH_ADDRESS") #t)))
    (%check (or (< high 96)
                (and (eq? high 96) (eq? who 'peek) (eq? (%peek-byte (%address "LATCH_ADDRESS") #f) 0)))
            who "out of range" address)))

;;; The keyboard. The VM keeps the keys that go down while the program is busy.

(define-override (%new-key looks) (%take-key))
(define-override (%look-for-new-key looks) (%take-key))

(define-override (%look-at-keyboard)
  (let ((key (%take-key)))
    (if (eq? key %no-key) (%peek (%address "LAST_KEY")) key)))

;; Reading the screen back is too slow to do for each key.
(define-override (%mark-match cursor) #f)
(define-override (%unmark-match) #f)

(define-override %history-step 100)

;;; There is no timer and no disk. Their words are plain RAM, which is how the library tells.

(define-override %timer (%address "TIMER"))

(define-override (%disk-command command codes) command)
(define-override (%open-failure) (%text "no disk"))

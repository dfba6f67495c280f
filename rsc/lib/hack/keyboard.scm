;;; The keyboard. Its word holds the key that is down, so a key press is a change in that word.

(define %keyboard 2047)
(define %no-key 0)

;; The key that was down at the last look.
(define %held-key 0)

;; A key that has gone down since the last look, or %no-key. Keys that were typed ahead come one
;; straight after another, so a key that is still held gets a few more looks.
(define (%new-key looks) (%look-for-new-key looks))

(define-integrable (%look-for-new-key looks)
  (let ((key (%peek %keyboard)))
    (cond ((eq? key %no-key) (%look-at-keyboard))
          ((not (eq? key %held-key)) (set! %held-key key) key)
          ((eq? looks 0) %no-key)
          (else (%new-key (- looks 1))))))

(define-integrable (%look-at-keyboard)
  (set! %held-key (%peek %keyboard))
  %held-key)

;; This loop changes no memory, which lets an emulator see that the machine is idle.
(define (%wait-for-key)
  (let ((key (%new-key 0)))
    (if (eq? key %no-key) (%wait-for-key) key)))

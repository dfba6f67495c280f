;;; Files, on the flat board's disk device.
;;;
;;; A name is written to one word a byte at a time, and then a command to another. The answer to an
;;; open is a handle: the address of a word through which the file's bytes pass.

(define %disk-name 2027)
(define %disk-control 2028)

(define %no-command 0)
(define %open-to-read 1)
(define %open-to-write 2)
(define %delete-command 4)
(define %explain-refusal 6)
;; Where there is no disk its words are RAM, and a command reads back as itself. Handles are larger.
(define %last-disk-command 6)

(define %disk-done 0)
(define %disk-missing -2)
(define %disk-refused -3)
(define %disk-failed -4)
(define %disk-crowded -5)
(define %disk-close -1)

;; Ctrl-C may have left half a name behind, which an empty command uses up.
(define (%disk-command command codes)
  (%poke %disk-control %no-command)
  (let send ((codes codes))
    (if (pair? codes)
        (begin
          (%poke %disk-name (car codes))
          (send (cdr codes)))))
  (%poke %disk-control command)
  (%peek %disk-control))

(define (%disk-open command codes)
  (let ((answer (%disk-command command codes)))
    (and (> answer %last-disk-command) answer)))

(define (%open-input name) (%disk-open %open-to-read (##field0 name)))
(define (%open-output name) (%disk-open %open-to-write (##field0 name)))
(define (%delete-file name) (eq? (%disk-command %delete-command (##field0 name)) %disk-done))

;; Why the last open gave #f.
(define (%open-failure)
  (let ((answer (%peek %disk-control)))
    (cond ((eq? answer %disk-missing) (%text "no such file"))
          ((eq? answer %disk-refused) (%refusal))
          ((eq? answer %disk-failed) (%text "cannot open"))
          ((eq? answer %disk-crowded) (%text "too many open files"))
          (else (%text "no disk")))))

(define (%refusal)
  (%poke %disk-control %explain-refusal)
  (case (%peek %disk-control)
    ((1) (%text "outside the disk folder, which --disk chooses"))
    ((2) (%text "a folder, not a file"))
    ((3) (%text "a pipe or a device, not a file"))
    ((4) (%text "name too long"))
    ((5) (%text "not a valid name"))
    (else (%text "permission denied"))))

(define (%read-code handle)
  (let ((code (%peek handle)))
    (if (eq? code %disk-failed)
        (%error #f (%text "cannot read the file"))
        code)))

(define (%write-code code handle)
  (%poke handle code)
  (eq? (%peek %disk-control) %disk-done))

(define (%close handle)
  (%write-code %disk-close handle))

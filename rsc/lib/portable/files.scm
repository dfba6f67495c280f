;;; Files, over Ribbit's primitives. Each operation but reading gives #f when it fails.
;;;
;;;   handle   (descriptor . is it for output?)

(define (%make-handle descriptor output?)
  (and descriptor (cons descriptor output?)))

(define (%open-input name) (%make-handle (##get-fd-input-file name) #f))
(define (%open-output name) (%make-handle (##get-fd-output-file name) #t))

;; Why the last open gave #f. The primitives do not say.
(define (%open-failure) (%text "cannot open"))

;; The next byte, or -1 at the end.
(define (%read-code handle)
  (let ((code (##read-char-fd (car handle))))
    (if (null? code) -1 code)))

(define (%write-code code handle)
  (##write-char-fd code (car handle)))

(define (%close handle)
  (if (cdr handle)
      (##close-output-fd (car handle))
      (##close-input-fd (car handle))))

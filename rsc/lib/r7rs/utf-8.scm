;;; UTF-8. Hosts read and write bytes; inside the library, characters are code points.
;;;
;;;   0xxxxxxx   110xxxxx 10xxxxxx   1110xxxx 10xxxxxx 10xxxxxx   11110xxx 10xxxxxx 10xxxxxx 10xxxxxx

(use-feature unicode)

(define %replacement-character #xFFFD)

;; A Unicode scalar value: a code point that is not a surrogate.
(define-override (%character-code? code)
  (and (>= code 0) (< code #x110000) (or (< code #xD800) (> code #xDFFF))))

;; Gives each byte of the character to `put`.
(define (%encode code put)
  (let loop ((code code) (lead 0) (room #x80))
    (cond ((< code room) (put (+ lead code)))
          (else (let ((room (if (eq? lead 0) #x20 (quotient room 2))))
                  (loop (quotient code 64) (- 256 (* room 2)) room))
                (put (+ #x80 (remainder code 64)))))))

;; The next character of the bytes that `get` gives, or -1 at their end. What is not UTF-8 reads
;; as the replacement character, and the byte that shows it waits in the car of `pending`.
(define (%decode get pending)
  (define (continue code missing least)
    (if (eq? missing 0)
        (if (and (>= code least) (%character-code? code)) code %replacement-character)
        (let ((byte (get)))
          (cond ((eq? (quotient byte 64) 2) (continue (+ (* code 64) (- byte #x80)) (- missing 1) least))
                (else (set-car! pending byte) %replacement-character)))))
  (let ((lead (or (car pending) (get))))
    (set-car! pending #f)
    (cond ((< lead #x80) lead)
          ((< lead #xC0) %replacement-character)
          ((< lead #xE0) (continue (- lead #xC0) 1 #x80))
          ((< lead #xF0) (continue (- lead #xE0) 2 #x800))
          (else (continue (- lead #xF0) 3 #x10000)))))

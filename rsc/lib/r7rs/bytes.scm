;;; What stands in for Unicode on the Hack machine, where a character is a byte, and so text in
;;; UTF-8 passes through as it is. Only the ASCII letters have case.

(define-integrable (%decode get pending) (get))
(define-integrable (%encode code put) (put code))

(define-integrable (%foldcase code) (%downcase code))
(define (%upcase-codes codes) (map %upcase codes))
(define (%downcase-codes codes) (map %downcase codes))
(define (%foldcase-codes codes) (map %downcase codes))

(define (%decimal-value code)
  (and (%digit? code) (- code (%code #\0))))

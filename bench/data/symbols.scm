; Makes 100,000 symbols and keeps them.
(define (go i all)
  (if (= i 100000)
      all
      (go (+ i 1) (cons (string->symbol (string-append "s" (number->string i))) all))))
(display (length (go 0 '())))
(newline) ;=> 100000

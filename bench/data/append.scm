; Joins and cuts long strings.
(define s (make-string 100000 #\a))
(define (go n last)
  (if (= n 0)
      last
      (go (- n 1) (string-append (substring s 0 100000) s))))
(display (string-length (go 300 "")))
(newline) ;=> 200000

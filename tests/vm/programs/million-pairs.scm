;;; A million pairs are made, and every thousandth is kept.
(define scale 100)

(define (thousand kept n)
  (do ((i 0 (+ i 1))
       (last #f (cons i n)))
      ((= i 1000) (cons last kept))))

(define kept
  (do ((n 0 (+ n 1))
       (kept '() (thousand kept n)))
      ((= n (* scale 10)) kept)))

(define (intact? kept n)
  (if (null? kept)
      (= n -1)
      (and (equal? (car kept) (cons 999 n)) (intact? (cdr kept) (- n 1)))))

(write (intact? kept (- (* scale 10) 1))) ;=> #t
(newline)

;;; Takeuchi's function on lists, whose lengths stand for the numbers.

(define (countdown n)
  (if (= n 0) '() (cons n (countdown (- n 1)))))

(define (shorter? a b)
  (and (pair? b)
       (or (null? a) (shorter? (cdr a) (cdr b)))))

(define (takl x y z)
  (if (shorter? y x)
      (takl (takl (cdr x) y z) (takl (cdr y) z x) (takl (cdr z) x y))
      z))

(display (takl (countdown 17) (countdown 11) (countdown 6))) ;=> (7 6 5 4 3 2 1)
(newline)

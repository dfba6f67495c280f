;;; Counts the ways to place nine queens: backtracking over lists.

(define (attacked? column distance placed)
  (and (pair? placed)
       (or (= (car placed) (+ column distance))
           (= (car placed) (- column distance))
           (attacked? column (+ distance 1) (cdr placed)))))

;; The columns that are still free are those to try in this row, and those passed over.
(define (solutions to-try passed placed)
  (if (null? to-try)
      (if (null? passed) 1 0)
      (+ (if (attacked? (car to-try) 1 placed)
             0
             (solutions (append (cdr to-try) passed) '() (cons (car to-try) placed)))
         (solutions (cdr to-try) (cons (car to-try) passed) placed))))

(display (solutions '(1 2 3 4 5 6 7 8 9) '() '())) ;=> 352
(newline)

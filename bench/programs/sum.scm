;;; Adds up the integers to 180, again and again: a bare loop. The sum is a small integer even on Hack.

(define (sum-to n)
  (let loop ((i n) (sum 0))
    (if (= i 0) sum (loop (- i 1) (+ sum i)))))

(do ((round 0 (+ round 1))) ((= round 2000)) (sum-to 180))
(display (sum-to 180)) ;=> 16290
(newline)

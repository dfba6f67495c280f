;;; Keywords are ordinary names: they can be shadowed, and derived forms do not mind.
(define (show x) (write x) (newline))

(show (let ((if list)) (if 1 2 3))) ;=> (1 2 3)
(show (let ((if list) (lambda 1) (let 2)) (cond (#f 'a) (else (or #f 'b))))) ;=> b
(show (let ((else #f)) (cond (else 'taken) (#t 'skipped)))) ;=> skipped
(show (let ((=> 'arrow)) (cond (#t => 'value)))) ;=> value
(show (let ((quote -)) '1)) ;=> -1
(show (let ((unquote 1)) (length (car `(,x))))) ;=> 2
(show (let ((cons #f) (append #f) (memv #f) (xs '(1))) (case 1 ((1) `(0 ,@xs 2))))) ;=> (0 1 2)
(show ((lambda (define) (define 1 2)) +)) ;=> 3
(show (let ((begin list)) (begin 1 2))) ;=> (1 2)
(show (let () (define (do x) (* x 2)) (do 4))) ;=> 8

(define (delay n) (if (= n 0) 'done (delay (- n 1))))
(show (delay 3)) ;=> done

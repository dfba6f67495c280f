;;; R4RS 6.9: apply, map and continuations.
(define (show x) (write x) (newline))

(show (list (apply + '()) (apply + 1 2 '(3 4)) (apply apply list '(1 (2))))) ;=> (0 10 (1 2))
(define arguments (list 1 2))
(show (eq? arguments (apply list arguments))) ;=> #f
(show (map list '(1 2) '(a b) '("x" "y"))) ;=> ((1 a "x") (2 b "y"))
(show (map car '())) ;=> ()
(for-each display '(1 2 3))
(for-each (lambda (a b) (display (+ a b))) '(1 2) '(3 4))
(newline) ;=> 12346

(show (+ 1 (call-with-current-continuation (lambda (k) (+ 10 (k 2)))))) ;=> 3
(show (call-with-current-continuation (lambda (k) 'returned))) ;=> returned
(show (call-with-current-continuation (lambda (k) (apply k '(applied))))) ;=> applied

;; A continuation can be entered again after it has returned.
(show (let ((again #f) (seen '()))
        (let ((n (call-with-current-continuation (lambda (k) (set! again k) 0))))
          (set! seen (cons n seen))
          (if (< n 3) (again (+ n 1)) seen)))) ;=> (3 2 1 0)

;; Going back into map leaves its earlier result alone.
(show (let ((again #f) (results '()))
        (let ((result (map (lambda (x) (call-with-current-continuation
                                        (lambda (k) (if (= x 2) (set! again k)) x)))
                           '(1 2 3))))
          (set! results (cons result results))
          (if (null? (cdr results)) (again 'b) results)))) ;=> ((1 b 3) (1 2 3))

(define (make-generator items)
  (define return #f)
  (define (resume ignored)
    (for-each (lambda (item)
                (call-with-current-continuation (lambda (k) (set! resume k) (return item))))
              items)
    (return 'done))
  (lambda () (call-with-current-continuation (lambda (k) (set! return k) (resume #f)))))
(show (let* ((next (make-generator '(a b))) (x (next)) (y (next)) (z (next))) (list x y z))) ;=> (a b done)

;;; kind: session
(where) ;=> no procedure of yours is known to have been running
(define (check x) (if (< x 0) (error "negative:" x) x))
(define (total items)
  (define (add items) (if (null? items) 0 (+ (check (car items)) (add (cdr items)))))
  (list (add items)))
(define (report lists) (length (map (lambda (items) (list (total items))) lists)))
(report '((1) (2 3 -4))) ;=> error: negative: -4
(where)
;=> check
;=> add in total
;=> total
;=> report

;; An error in a test, and calls that call/cc has captured.
(define (capture) (list (call/cc (lambda (k) (check 'a)))))
(capture) ;=> error: <: not a number: a
(where)
;=> check
;=> capture

;; A tail call leaves no frame, and an error that is handled is not the last error.
(define (pass x) (check x))
(pass -1) ;=> error: negative: -1
(guard (e (#t 'handled)) (capture)) ;=> handled
(where) ;=> check

;;; Stores new objects in old ones in every way that there is, and then makes enough garbage for a collection.

(define (show x) (write x) (newline))

;; With `debug-gc` each call collects, so a few are enough.
(define (churn)
  (do ((i (if-feature debug-gc 3 30000) (- i 1))) ((= i 0)) (cons i i)))

(define (after-churn store! look)
  (churn)
  (store!)
  (churn)
  (churn)
  (show (look)))

(define global #f)
(after-churn (lambda () (set! global (list 1 2))) (lambda () global))
;=> (1 2)

(let ((local #f))
  (after-churn (lambda () (set! local (list 3))) (lambda () local)))
;=> (3)

(let ((pair (cons 0 0)))
  (after-churn (lambda () (set-car! pair (list 4)) (set-cdr! pair (list 5))) (lambda () pair)))
;=> ((4) 5)

(let ((rib (##rib 0 0 0)))
  (after-churn (lambda () (##field0-set! rib (list 6)) (##field1-set! rib (list 7)) (##field2-set! rib (list 8)))
               (lambda () (list (##field0 rib) (##field1 rib) (##field2 rib)))))
;=> ((6) (7) (8))

(let ((items (make-vector 7 0)))
  (after-churn (lambda ()
                 (vector-set! items 0 (make-string 3 #\a))
                 (vector-fill! items (list 9) 1 3)
                 (vector-fill! items (list 0) 3 3)
                 (vector-copy! items 4 (vector (list 10) (expt 2 70) (bytevector 252 255 255 255))))
               (lambda () items)))
;=> #("aaa" (9) (9) 0 (10) 1180591620717411303424 #u8(252 255 255 255))

;; The vector is too large for the nursery, and so is the list once `apply` has spread it.
(let* ((size (if-feature debug-gc 40 40000)) (items (make-vector size (list 11))))
  (after-churn (lambda () (vector-set! items 1 (apply list (vector->list items))))
               (lambda () (list (= (length (vector-ref items 1)) size) (car (vector-ref items 1))))))
;=> (#t (11))

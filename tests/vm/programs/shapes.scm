;;; Shapes that overflow the marker's stack, and runs of ribs that have no room for a forwarding number.
(define scale 100)

(define (show x) (write x) (newline))

(define (churn)
  (do ((i 0 (+ i 1))) ((= i (* scale 2))) (set! garbage (make-vector 100 i))))
(define garbage #f)

;; Builds `size` links with a dead rib after every `run`, collects, and follows them all.
(define (survives? size run link number next)
  (let ((chain (do ((i 0 (+ i 1)) (chain #f (link i chain)))
                   ((= i size) chain)
                 (if (= (remainder i run) 0) (set! garbage (list i))))))
    (churn)
    (let check ((i (- size 1)) (chain chain))
      (if chain
          (and (= (number chain) i) (check (- i 1) (next chain)))
          (= i -1)))))

;; Deep by the car, with a live cdr waiting at each level.
(show (survives? (* scale 30) 7 (lambda (i rest) (cons rest (list i))) cadr car)) ;=> #t

;; Deep by each field of a rib that is no pair.
(show (survives? (* scale 60) 1000 (lambda (i rest) (rib rest i 77)) field1 field0)) ;=> #t
(show (survives? (* scale 60) 26 (lambda (i rest) (rib i rest 9999)) field0 field1)) ;=> #t
(show (survives? (* scale 30) 25 (lambda (i rest) (rib (list i) 0 rest)) ;=> #t
                 (lambda (link) (car (field0 link)))
                 field2))

;; Cycles, and sharing.
(define ring (list 1 2 3))
(set-cdr! (cddr ring) ring)
(define knot (make-vector 2 ring))
(vector-set! knot 0 knot)
(churn)
(show (list (eq? ring (cdddr ring)) (eq? knot (vector-ref knot 0)) (cadr (vector-ref knot 1)))) ;=> (#t #t 2)

;;; R4RS 6.8: vectors.
(define (show x) (write x) (newline))

(define v (make-vector 3 'x))
(vector-set! v 0 '(1))
(vector-set! v 2 (vector))
(show (list v (vector-length v) (vector-ref v 1))) ;=> (#((1) x #()) 3 x)

;; A vector shares no pair with the list that it came from or went to.
(define source (list 1 2))
(define made (list->vector source))
(define back (vector->list made))
(vector-fill! made 0)
(set-cdr! back '())
(show (list source made back)) ;=> ((1 2) #(0 0) (1))

(define squares (make-vector 50))
(do ((i 0 (+ i 1))) ((= i 50)) (vector-set! squares i (list (* i i))))
(show (list (vector-ref squares 0) (vector-ref squares 49))) ;=> ((0) (2401))
(show (apply vector-ref (list (vector 'a 'b) 1))) ;=> b

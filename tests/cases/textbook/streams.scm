;;; outside: no, they are MIT Scheme's
(define (show . values) (write values) (newline))
(define forced 0)
(define (from n) (cons-stream n (begin (set! forced (+ forced 1)) (from (+ n 1)))))

;; Each tail is computed once, and none that is not needed.
(define naturals (from 0))
(show (stream->list naturals 3) forced (stream-ref naturals 2) forced) ;=> ((0 1 2) 2 2 2)
(show (stream-car naturals) (stream-first (stream-rest naturals)) (stream-car (stream-tail naturals 4))) ;=> (0 1 4)
(show (stream->list (stream-head (stream-map + naturals (stream-cdr naturals)) 3))) ;=> ((1 3 5))
(show (stream->list (stream-filter odd? (stream-append (stream 1 2) stream-nil (list->stream '(3)))))) ;=> ((1 3))
(show (stream-pair? naturals) (stream-pair? '(1)) (stream-null? the-empty-stream) (empty-stream? naturals)) ;=> (#t #f #t #f)
(stream-for-each display (stream 1 2 3)) ;=> 123
(newline)

;; The book's own selectors work on them.
(show (car (force (cdr naturals)))) ;=> (1)

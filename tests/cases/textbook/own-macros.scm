;;; A compiled program's macro with a textbook name wins in the code above it, as one with any other name does.
;;; only: rust-compiled
;;; outside: no, a later definition does not reach back there
(define (early) (list (cons-stream 1 2) (inc 1) (later)))
(define-syntax cons-stream (syntax-rules () ((_ a b) 'stream)))
(define-syntax inc (syntax-rules () ((_ a) 'inc)))
(define-syntax later (syntax-rules () ((_) 'later)))
(write (early)) ;=> (stream inc later)
(newline)

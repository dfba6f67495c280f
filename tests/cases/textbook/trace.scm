;;; outside: no, each Scheme has its own
(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))
(trace fact)
(trace fact)
(fact 2)
;=> (fact 2)
;=> | (fact 1)
;=> | | (fact 0)
;=> | | => 1
;=> | => 1
;=> => 2
(untrace fact)
(display (fact 3)) ;=> 6

;; An escape brings back the depth.
(define (leave k) (k "out"))
(define (try) (call/cc leave) (values 1 2))
(trace leave try)
(call-with-values try list)
;=> (try)
;=> | (leave #<procedure>)
;=> => 1 2

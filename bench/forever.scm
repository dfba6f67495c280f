; Computes for ever, to time the emulator on the Scheme VM: calls, arithmetic, closures, lists, vectors
; and the collector.

(define (fib n)
  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

(define (scrambled count seed)
  (if (= count 0)
      '()
      (cons seed (scrambled (- count 1) (remainder (+ (* seed 13) 7) 1009)))))

(define (keep wanted? items)
  (cond ((null? items) '())
        ((wanted? (car items)) (cons (car items) (keep wanted? (cdr items))))
        (else (keep wanted? (cdr items)))))

(define (sort items)
  (if (null? items)
      '()
      (let ((pivot (car items)))
        (append (sort (keep (lambda (item) (< item pivot)) (cdr items)))
                (cons pivot (sort (keep (lambda (item) (>= item pivot)) (cdr items))))))))

(define (histogram items)
  (let ((counts (make-vector 16 0)))
    (for-each (lambda (item)
                (let ((bin (quotient item 64)))
                  (vector-set! counts bin (+ (vector-ref counts bin) 1))))
              items)
    counts))

(let forever ((seed (fib 14)))
  (let ((counts (histogram (sort (scrambled 200 seed)))))
    (forever (+ (fib 14) (vector-ref counts 3)))))

;;; The library walks lists that take up much of the Hack heap.
;;; heavy
(define (show x) (write x) (newline))

(define (count-up n)
  (do ((i n (- i 1)) (numbers '() (cons i numbers))) ((= i 0) numbers)))
(define (last items) (if (null? (cdr items)) (car items) (last (cdr items))))

(show (length (count-up 8000))) ;=> 8000
(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))
(show (depth 1500)) ;=> 1500

(define numbers (count-up 3000))
(show (last (map - numbers))) ;=> -3000
(show (last (map + numbers numbers))) ;=> 6000
(show (length (append numbers numbers))) ;=> 6000
(show (car (reverse numbers))) ;=> 3000
(show (equal? numbers (count-up 3000))) ;=> #t
(show (member 3000 numbers)) ;=> (3000)
(show (vector-ref (list->vector numbers) 2999)) ;=> 3000
(call-with-output-file "numbers.txt" (lambda (port) (write numbers port)))
(show (equal? numbers (call-with-input-file "numbers.txt" read))) ;=> #t
(set! numbers #f)
(show (length (vector->list (make-vector 4000 0)))) ;=> 4000
(show (string-length (string-append (make-string 1500 #\a) (make-string 1500 #\b)))) ;=> 3000

;;; Finds the primes below 1000 by filtering a list: allocation and division.

(define (range from to)
  (if (= from to) '() (cons from (range (+ from 1) to))))

(define (without-multiples n numbers)
  (cond ((null? numbers) '())
        ((= (remainder (car numbers) n) 0) (without-multiples n (cdr numbers)))
        (else (cons (car numbers) (without-multiples n (cdr numbers))))))

(define (primes-below limit)
  (let sift ((numbers (range 2 limit)) (primes '()))
    (if (null? numbers)
        (reverse primes)
        (sift (without-multiples (car numbers) numbers) (cons (car numbers) primes)))))

(do ((round 0 (+ round 1))) ((= round 11)) (primes-below 1000))
(display (length (primes-below 1000))) ;=> 168
(newline)

;;; SRFI 41: a walk along a stream keeps no part that it has passed. Hack's memory would hold only a few hundred.
;;; only: hack-compiled
(import (scheme base) (scheme write) (srfi 41))
(define (show x) (write x) (newline))
(define-stream (from n) (stream-cons n (from (+ n 1))))

(show (stream-ref (stream-filter (lambda (x) (zero? (modulo x 1500))) (stream-from 0)) 2))
;=> 3000
(show (stream-ref (stream-map + (from 0) (stream-scan max 0 (from 0))) 1500))
;=> 2999
(show (stream-length (stream-take 1500 (stream-drop 1500 (from 0)))))
;=> 1500
(show (stream-fold max 0 (stream-of x (x in (stream-range 0 1500)))))
;=> 1499
(stream-for-each (lambda (n) (if (= n 1499) (show n))) (stream-range 0 1500))
;=> 1499

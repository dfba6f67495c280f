;;; Strings, vectors and bytevectors that are copied, filled, joined and compared in bulk.

(import (scheme base) (scheme write))

(define (show x) (write x) (newline))

(define (counting make set! size convert)
  (do ((sequence (make size)) (i 0 (+ i 1)))
      ((= i size) sequence)
    (set! sequence i (convert i))))

(define (letters size) (counting make-string string-set! size (lambda (i) (integer->char (+ 97 (remainder i 26))))))
(define (numbers size) (counting make-vector vector-set! size values))
(define (bytes size) (counting make-bytevector bytevector-u8-set! size (lambda (i) (- 255 i))))

;; Overlapping ranges, both ways.
(let ((up (letters 9)) (down (letters 9)))
  (string-copy! up 2 up 0 6)
  (string-copy! down 0 down 3)
  (show (list up down))) ;=> ("ababcdefi" "defghighi")
(let ((up (numbers 7)) (down (numbers 7)))
  (vector-copy! up 1 up 0 5)
  (vector-copy! down 0 down 2 6)
  (show (list up down))) ;=> (#(0 0 1 2 3 4 6) #(2 3 4 5 4 5 6))
(let ((up (bytes 14)))
  (bytevector-copy! up 1 up 0 13)
  (bytevector-copy! up 0 #u8(1 2 3) 1)
  (show (equal? up #u8(2 3 254 253 252 251 250 249 248 247 246 245 244 243)))) ;=> #t

;; Literals beside computed ones, and empty ones.
(show (string-append "" (letters 2) "-" (string) (letters 1))) ;=> "ab-a"
(show (vector-append #() (numbers 2) #(x) (vector))) ;=> #(0 1 x)
(show (equal? (bytevector-append #u8() (bytes 2) #u8(7)) (bytevector 255 254 7))) ;=> #t
(show (list (string-copy "abc" 3) (vector-copy #(1 2) 1 1) (vector->list #(1 2 3) 1) (string->list "abc" 1 2))) ;=> ("" #() (2 3) (#\b))
(let ((text (letters 6)) (items (numbers 5)))
  (string-fill! text #\. 1 3)
  (vector-fill! items 'x 3)
  (show (list text items))) ;=> ("a..def" #(0 1 2 x x))

;; A difference is found at any place of a word or a block.
(show (let loop ((i 0))
        (or (= i 70)
            (let ((text (letters 70)) (data (bytes 70)))
              (string-set! text i #\~)
              (bytevector-u8-set! data i 0)
              (and (string<? (letters 70) text)
                   (string<? (letters i) (letters 70))
                   (string=? (letters i) (substring text 0 i))
                   (not (equal? data (bytes 70)))
                   (equal? (bytevector-copy data 0 i) (bytes i))
                   (loop (+ i 1))))))) ;=> #t

;; A port has its own copy, and what it gives is a copy too.
(let* ((text (letters 3)) (in (open-input-string text)) (out (open-output-string)))
  (string-set! text 0 #\X)
  (write-string (letters 40) out 20)
  (string-set! (get-output-string out) 0 #\X)
  (write-char (read-char in) out)
  (show (get-output-string out))) ;=> "uvwxyzabcdefghijklmna"

;; A walk over a vector sees what it has stored further on.
(let ((powers (vector 1 0 0 0)) (i 0))
  (define (double-next! x . others)
    (set! i (+ i 1))
    (when (< i 4) (vector-set! powers i (* x 2))))
  (vector-for-each double-next! powers)
  (show powers) ;=> #(1 2 4 8)
  (set! i 0)
  (vector-set! powers 0 3)
  (vector-for-each double-next! powers (numbers 2))
  (show powers)) ;=> #(3 6 12 8)

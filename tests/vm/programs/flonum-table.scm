;;; Reads two flonums from each line, and writes those that `row` gives for them. See flonum_table.rs.

(define base 91)
(define first-code 33)

(define (flonum head d1 d2 d3 d4) (##rib head (##rib d1 d2 (cons d3 d4)) 31))
(define (truth true?) (flonum (if true? 1023 0) 0 0 0 0))

(define (read-part) (- (char->integer (read-char)) first-code))
(define (read-digit) (+ (* (read-part) base) (read-part)))
(define (read-flonum) (flonum (read-digit) (read-digit) (read-digit) (read-digit) (read-digit)))

(define (write-part part) (write-char (integer->char (+ part first-code))))

(define (write-digit digit)
  (write-part (quotient digit base))
  (write-part (remainder digit base)))

(define (write-flonum x)
  (let* ((high (##field1 x)) (low (##field2 high)))
    (for-each write-digit (list (##field0 x) (##field0 high) (##field1 high) (car low) (cdr low)))))

(do () ((eof-object? (peek-char)))
  (for-each write-flonum (row (read-flonum) (read-flonum)))
  (read-char)
  (newline))

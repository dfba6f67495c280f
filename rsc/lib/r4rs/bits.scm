;;; Exact integers as rows of bits, in two's complement. common/bits.scm has the names that programs use.
;;;
;;; A bignum is taken apart by division, a chunk of bits at a time, so nothing here depends on its digits.

;; A chunk is the largest power of two that is a fixnum.
(cond-expand
 ((host hack)
  (define %chunk-bits 13)
  (define %chunk 8192))
 (else
  (define %chunk-bits 28)
  (define %chunk 268435456)))

;;; The checked primitives, which the Hack VM has as instructions

(define-syntax %on-fixnums
  (syntax-rules ()
    ((_ (a b) fast slow) (if (and (%fixnum? a) (%fixnum? b)) (fast a b) (slow a b)))))

(define (%bitwise-and a b) (%on-fixnums (a b) %fixnum-and %bitwise-and/slow))
(define (%bitwise-ior a b) (%on-fixnums (a b) %fixnum-ior %bitwise-ior/slow))
(define (%bitwise-xor a b) (%on-fixnums (a b) %fixnum-xor %bitwise-xor/slow))
(define (%bitwise-not n) (if (%fixnum? n) (- -1 n) (%bitwise-not/slow n)))
(define (%arithmetic-shift n count) (%on-fixnums (n count) %fixnum-shift %arithmetic-shift/slow))

;;; Fixnums. A host may have the first three as primitives.

(define (%fixnum-and a b)
  (cond ((or (eq? a 0) (eq? b -1)) a)
        ((or (eq? b 0) (eq? a -1)) b)
        (else (let ((half-a (%divide-down a 2)) (half-b (%divide-down b 2)))
                (+ (* (%fixnum-and half-a half-b) 2)
                   (if (eq? a (* half-a 2)) 0 (- b (* half-b 2))))))))

(define (%fixnum-ior a b) (+ (- a (%fixnum-and a b)) b))

(define (%fixnum-xor a b)
  (let ((common (%fixnum-and a b)))
    (+ (- a common) (- b common))))

(define %powers-of-two
  '#(1 2 4 8 16 32 64 128 256 512 1024 2048 4096 8192 16384 32768 65536 131072 262144 524288 1048576 2097152
     4194304 8388608 16777216 33554432 67108864 134217728 268435456))

(define (%fixnum-shift n count)
  (cond ((> count %chunk-bits) (%arithmetic-shift/slow n count))
        ((>= count 0) (* n (vector-ref %powers-of-two count)))
        ((>= count (- %chunk-bits)) (%divide-down n (vector-ref %powers-of-two (- count))))
        ((< n 0) -1)
        (else 0)))

;;; Integers of any size

;; Rounds down, as dropping bits does. The divisor is positive.
(define (%divide-down n divisor)
  (if (< n 0)
      (- -1 (quotient (- -1 n) divisor))
      (quotient n divisor)))

;; A negative remainder has the right bits within the chunk, and the mask clears the others.
(define (%common-bits who a b)
  (let loop ((a (%exact-integer who a)) (b (%exact-integer who b)) (scale 1) (result 0))
    (cond ((or (eq? a 0) (eq? b 0)) result)
          ((and (%fixnum? a) (%fixnum? b)) (+ (* (%bitwise-and a b) scale) result))
          (else (let ((bits (%bitwise-and (%bitwise-and (remainder a %chunk) (remainder b %chunk)) (- %chunk 1))))
                  (loop (%divide-down a %chunk) (%divide-down b %chunk) (* scale %chunk) (+ (* bits scale) result)))))))

;; A sum counts the common bits twice.
(define (%bitwise-and/slow a b) (%common-bits 'bitwise-and a b))
(define (%bitwise-ior/slow a b) (- b (- (%common-bits 'bitwise-ior a b) a)))
(define (%bitwise-xor/slow a b) (- b (- (* (%common-bits 'bitwise-xor a b) 2) a)))

(define (%bitwise-not/slow n) (- -1 (%exact-integer 'bitwise-not n)))

;; A long shift to the right goes in steps, so that it ends when the bits do, however large the count is.
(define %longest-step (* %chunk-bits 32))

(define (%arithmetic-shift/slow n count)
  (%exact-integer 'arithmetic-shift n)
  (cond ((>= (%exact-integer 'arithmetic-shift count) 0) (if (eq? n 0) n (* n (%power 2 count))))
        ((%fixnum? n) (%arithmetic-shift n (- -1 %chunk-bits)))
        (else (let ((step (if (< count (- %longest-step)) %longest-step (- count))))
                (%arithmetic-shift (%divide-down n (%power 2 step)) (+ count step))))))

;; Counts the bits up to the last that differs from the sign: all of them, or only those that differ.
(define (%count-bits who n all?)
  (let loop ((n (if (< (%exact-integer who n) 0) (- -1 n) n)) (count 0))
    (cond ((eq? n 0) count)
          ((%fixnum? n) (loop (quotient n 2) (+ count (if all? 1 (remainder n 2)))))
          (else (loop (quotient n %chunk) (if all? (+ count %chunk-bits) (loop (remainder n %chunk) count)))))))

;;; SRFI 151: exact integers as rows of bits, in two's complement. Bit 0 is the lowest.

(define-library (srfi 151)
  (export
   bitwise-eqv bitwise-nand bitwise-nor bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2 bitwise-if
   bit-set? copy-bit bit-swap any-bit-set? every-bit-set? first-set-bit
   bit-field bit-field-any? bit-field-every? bit-field-clear bit-field-set
   bit-field-replace bit-field-replace-same bit-field-rotate bit-field-reverse
   bits->list list->bits bits->vector vector->bits bits
   bitwise-fold bitwise-for-each bitwise-unfold make-bitwise-generator
   ;; These are in common/bits.scm.
   bitwise-not bitwise-and bitwise-ior bitwise-xor arithmetic-shift bit-count integer-length)
  (import (scheme base) (ribbit))
  (begin
    (define (integer who n) (%exact-integer who n))
    (define (complement who n) (bitwise-not (integer who n)))

    (define (position who index)
      (%check (>= (integer who index) 0) who "index out of range" index)
      index)

    ;;; Whole integers

    (define (bitwise-eqv . integers)
      (%fold (lambda (a b) (bitwise-xor a (complement 'bitwise-eqv b))) -1 integers))

    (define (bitwise-nand a b) (bitwise-ior (complement 'bitwise-nand a) (complement 'bitwise-nand b)))
    (define (bitwise-nor a b) (bitwise-and (complement 'bitwise-nor a) (complement 'bitwise-nor b)))
    (define (bitwise-andc1 a b) (bitwise-and (complement 'bitwise-andc1 a) (integer 'bitwise-andc1 b)))
    (define (bitwise-andc2 a b) (bitwise-and (integer 'bitwise-andc2 a) (complement 'bitwise-andc2 b)))
    (define (bitwise-orc1 a b) (bitwise-ior (complement 'bitwise-orc1 a) (integer 'bitwise-orc1 b)))
    (define (bitwise-orc2 a b) (bitwise-ior (integer 'bitwise-orc2 a) (complement 'bitwise-orc2 b)))

    ;; The bits of a where the mask has ones, and elsewhere those of b.
    (define (blend who mask a b)
      (bitwise-xor (bitwise-and mask (bitwise-xor (integer who a) (integer who b))) b))

    (define (bitwise-if mask a b) (blend 'bitwise-if (integer 'bitwise-if mask) a b))

    (define (any-bit-set? mask n)
      (not (eq? (bitwise-and (integer 'any-bit-set? mask) (integer 'any-bit-set? n)) 0)))

    (define (every-bit-set? mask n)
      (eq? (bitwise-and (integer 'every-bit-set? mask) (complement 'every-bit-set? n)) 0))

    (define (first-set-bit n)
      (if (eq? (integer 'first-set-bit n) 0) -1 (- (integer-length (bitwise-xor n (- n 1))) 1)))

    ;;; Single bits

    (define (bit who index n) (odd? (arithmetic-shift (integer who n) (- (position who index)))))

    (define (digit who set?)
      (%check (boolean? set?) who "not a boolean" set?)
      (if set? 1 0))

    (define (toggle index n) (bitwise-xor n (arithmetic-shift 1 index)))

    (define (bit-set? index n) (bit 'bit-set? index n))

    (define (copy-bit index n set?)
      (digit 'copy-bit set?)
      (if (eq? (bit 'copy-bit index n) set?) n (toggle index n)))

    (define (bit-swap i j n)
      (if (eq? (bit 'bit-swap i n) (bit 'bit-swap j n)) n (toggle i (toggle j n))))

    ;;; Fields, which have the bit `start` and end before the bit `end`

    ;; As many ones as the field has bits.
    (define (ones who start end)
      (%check (<= (position who start) (integer who end)) who "the field ends before it starts" start end)
      (bitwise-not (arithmetic-shift -1 (- end start))))

    (define (field who n start end)
      (let ((mask (ones who start end)))
        (bitwise-and (arithmetic-shift (integer who n) (- start)) mask)))

    (define (with-field who n value start end)
      (let ((mask (arithmetic-shift (ones who start end) start)))
        (blend who mask (arithmetic-shift (integer who value) start) n)))

    (define (bit-field n start end) (field 'bit-field n start end))
    (define (bit-field-any? n start end) (not (eq? (field 'bit-field-any? n start end) 0)))
    (define (bit-field-every? n start end) (eq? (field 'bit-field-every? (complement 'bit-field-every? n) start end) 0))
    (define (bit-field-clear n start end) (with-field 'bit-field-clear n 0 start end))
    (define (bit-field-set n start end) (with-field 'bit-field-set n -1 start end))
    (define (bit-field-replace n source start end) (with-field 'bit-field-replace n source start end))

    (define (bit-field-replace-same n source start end)
      (with-field 'bit-field-replace-same n (field 'bit-field-replace-same source start end) start end))

    (define (bit-field-rotate n count start end)
      (let* ((old (field 'bit-field-rotate n start end))
             (width (- end start))
             (count (modulo (integer 'bit-field-rotate count) (max width 1))))
        (bit-field-replace n (bitwise-ior (arithmetic-shift old count) (arithmetic-shift old (- count width))) start end)))

    (define (bit-field-reverse n start end)
      (let ((old (field 'bit-field-reverse n start end)))
        (bit-field-replace n (list->bits (fold-bits cons '() old (- end start))) start end)))

    ;;; Bits as booleans, the lowest first

    (define (fold-bits combine result n count)
      (if (eq? count 0)
          result
          (fold-bits combine (combine (odd? n) result) (arithmetic-shift n -1) (- count 1))))

    (define (booleans who n count)
      (let ((count (%optional who count (integer-length (integer who n)))))
        (reverse (fold-bits cons '() n (position who count)))))

    (define (bits->list n . count) (booleans 'bits->list n count))
    (define (bits->vector n . count) (list->vector (booleans 'bits->vector n count)))

    (define (from-booleans who items)
      (%length who items)
      (%fold (lambda (n set?) (+ (* n 2) (digit who set?))) 0 (reverse items)))

    (define (list->bits items) (from-booleans 'list->bits items))
    (define (vector->bits vector) (from-booleans 'vector->bits (vector->list (%vector 'vector->bits vector))))
    (define (bits . items) (from-booleans 'bits items))

    (define (bitwise-fold combine result n)
      (fold-bits (%procedure 'bitwise-fold combine) result n (integer-length (integer 'bitwise-fold n))))

    (define (bitwise-for-each procedure n)
      (for-each (%procedure 'bitwise-for-each procedure) (booleans 'bitwise-for-each n '())))

    (define (bitwise-unfold stop? set? next seed)
      (for-each (lambda (x) (%procedure 'bitwise-unfold x)) (list stop? set? next))
      (let loop ((seed seed) (weight 1) (n 0))
        (if (stop? seed)
            n
            (let ((n (if (set? seed) (+ n weight) n)))
              (loop (next seed) (* weight 2) n)))))

    (define (make-bitwise-generator n)
      (integer 'make-bitwise-generator n)
      (lambda ()
        (let ((set? (odd? n)))
          (set! n (arithmetic-shift n -1))
          set?)))))

;;; The hashes of SRFI 69, and off Hack of the textbook's tables too. Each is a fixnum that is not negative.

;; Multiplying the halves of a hash apart allows large factors, and yet no step leaves the fixnums.
(cond-expand
 ((host hack)
  (define %hash-prime 2039)
  (define (%mix hash n)
    (remainder (+ (+ (* (quotient hash 64) 149) (* (remainder hash 64) 101)) (remainder n %hash-prime)) %hash-prime)))
 (else
  (define %hash-prime 16777213)
  (define (%mix hash n)
    (remainder (+ (+ (* (quotient hash 4096) 61463) (* (remainder hash 4096) 40499)) (remainder n %hash-prime))
               %hash-prime))))

;; A host may have this as a primitive, which gives a rib a number that lasts when the collector moves it.
(define (%identity-hash object) 0)

;; Where the host cannot tell objects apart by a number, a symbol still has its name.
(define (%object-hash x)
  (cond-expand
   ((primitive %identity-hash) (%identity-hash x))
   (else (if (symbol? x) (%text-hash (%symbol-name x)) (%identity-hash x)))))

;; Mixes in (element 0), (element 1) and so on.
(define (%mix-each hash count element)
  (do ((hash hash (%mix hash (element index))) (index 0 (+ index 1)))
      ((eq? index count) hash)))

(define (%text-hash string)
  (cond-expand
   ((primitive %make-array) (%string-hash string))
   (else (%fold %mix 1 (%cells string)))))

(define (%eqv-hash x)
  (cond ((%fixnum? x) (if (< x 0) (- -1 x) x))
        ((char? x) (char->integer x))
        ((%bignum? x) (modulo x %hash-prime))
        (else (%number-case (x)
                (flonum (if (%nan? x) 0 (%mix (%biased-exponent x) (%eqv-hash (%flonum-fraction x)))))
                (ratnum (%mix (%mix 1 (%eqv-hash (numerator x))) (%eqv-hash (denominator x))))
                (compnum (%mix (%mix 1 (%eqv-hash (%real-part x))) (%eqv-hash (%imaginary-part x))))
                (else (%object-hash x))))))

;; A key may be circular, so only its first so many pairs and elements of vectors count.
(define %hashed-parts 500)

(define (%equal-hash x)
  (cond ((string? x) (%text-hash x))
        ((or (pair? x) (vector? x)) (%structure-hash x))
        ((if-feature r7rs (bytevector? x) #f)
         (if-feature r7rs (%mix-each 1 (bytevector-length x) (lambda (index) (bytevector-u8-ref x index)))))
        (else (%eqv-hash x))))

(define (%structure-hash x)
  (define left %hashed-parts)
  (define (walk hash x)
    (cond ((<= left 0) hash)
          ((pair? x)
           (set! left (- left 1))
           (walk (walk (%mix hash 1) (car x)) (cdr x)))
          ((vector? x)
           (%mix-each hash
                      (if (< (vector-length x) left) (vector-length x) left)
                      (lambda (index)
                        (set! left (- left 1))
                        (walk 2 (vector-ref x index)))))
          (else (%mix hash (%equal-hash x)))))
  (walk 0 x))

;; True of a `lambda` with one parameter, and perhaps of no built-in procedure.
(define (%takes-one-argument? procedure)
  (let ((code (##field0 procedure)))
    (and (##rib? code)
         (cond-expand
          ((board classic)
           (eq? (if (%fixnum? (##field1 procedure)) (##field1 procedure) (%parameter-count procedure)) 1))
          ((host hack)
           (or (eq? (##field1 procedure) 1)
               (and (eq? (##field0 code) (%handler enter_closure)) (eq? (##field1 code) (%untag 1)))))
          (else (eq? (##field0 code) 2))))))

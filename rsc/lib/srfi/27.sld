;;; SRFI 27: sources of random numbers.
;;;
;;; The generator is L'Ecuyer's MRG32k3a, which the SRFI recommends: the difference of two recurrences, each on
;;; its last three values. It is all in exact integers, so every host draws the same numbers.

(define-library (srfi 27)
  (export random-integer random-real default-random-source make-random-source random-source?
          random-source-state-ref random-source-state-set! random-source-randomize! random-source-pseudo-randomize!
          random-source-make-integers random-source-make-reals)
  (import (scheme base) (ribbit))
  (begin

    ;;; The generator. Each recurrence's state is the list of its last three values, the newest first.

    (define modulus-1 4294967087)
    (define modulus-2 4294944443)
    (define factors-1 '(0 1403580 -810728))
    (define factors-2 '(527612 0 -1370589))

    (define-record-type <random-source> (make-source state-1 state-2) random-source?
      (state-1 state-1 set-state-1!)
      (state-2 state-2 set-state-2!))

    (define (source who x)
      (%check (random-source? x) who "not a random source" x)
      x)

    (define (dot-product a b modulus)
      (modulo (+ (+ (* (car a) (car b)) (* (cadr a) (cadr b))) (* (car (cddr a)) (car (cddr b)))) modulus))

    (define (step factors state modulus)
      (list (dot-product factors state modulus) (car state) (cadr state)))

    ;; An integer below the first modulus.
    (define (next-digit! source)
      (let ((one (step factors-1 (state-1 source) modulus-1))
            (two (step factors-2 (state-2 source) modulus-2)))
        (set-state-1! source one)
        (set-state-2! source two)
        (modulo (- (car one) (car two)) modulus-1)))

    ;; Draws as many digits as the limit needs. A draw that would favour some results is thrown away.
    (define (next-integer! source limit)
      (let draw ((value (next-digit! source)) (range modulus-1))
        (if (< range limit)
            (draw (+ (* value modulus-1) (next-digit! source)) (* range modulus-1))
            (let ((result (quotient value (quotient range limit))))
              (if (< result limit) result (next-integer! source limit))))))

    ;;; Sources

    ;; This is where 16 steps lead from (1 0 0).
    (define (make-random-source)
      (make-source '(1062452522 2961816100 342112271) '(2854655037 3321940838 3542344109)))

    (define default-random-source (make-random-source))

    (define (random-source-state-ref s)
      (cons 'lecuyer-mrg32k3a (append (state-1 (source 'random-source-state-ref s)) (list-copy (state-2 s)))))

    (define (random-source-state-set! s state)
      (define (three start modulus)
        (let ((part (map (lambda (index) (list-ref state (+ start index))) '(0 1 2))))
          (and (not (memq #f (map (lambda (x) (and (exact-integer? x) (< -1 x modulus))) part)))
               (not (equal? part '(0 0 0)))
               part)))
      (source 'random-source-state-set! s)
      (%check (and (list? state) (= (length state) 7) (eq? (car state) 'lecuyer-mrg32k3a)
                   (three 1 modulus-1) (three 4 modulus-2))
              'random-source-state-set! "not the state of a random source" state)
      (set-state-1! s (three 1 modulus-1))
      (set-state-2! s (three 4 modulus-2)))

    ;; A step multiplies the state by a matrix, so squaring that again and again makes a long jump short.
    (define (jump factors state modulus distance)
      (let loop ((matrix (list factors '(1 0 0) '(0 1 0))) (state state) (distance distance))
        (define (times rows column) (map (lambda (row) (dot-product row column modulus)) rows))
        (if (eq? distance 0)
            state
            (loop (let ((columns (apply map list matrix))) (map (lambda (row) (times columns row)) matrix))
                  (if (odd? distance) (times matrix state) state)
                  (quotient distance 2)))))

    (define (jump! s from distance)
      (set-state-1! s (jump factors-1 (state-1 from) modulus-1 distance))
      (set-state-2! s (jump factors-2 (state-2 from) modulus-2 distance)))

    (define (random-source-pseudo-randomize! s i j)
      (define who 'random-source-pseudo-randomize!)
      (for-each (lambda (n) (%check (>= (%exact-integer who n) 0) who "out of range" n)) (list i j))
      (jump! (source who s) (make-random-source) (+ (* i (expt 2 127)) (* j (expt 2 76)))))

    ;; The count tells apart sources that are randomized within one tick of the clock.
    (define randomized 0)

    (define (random-source-randomize! s)
      (set! randomized (+ randomized 1))
      (jump! (source 'random-source-randomize! s) s (* (+ (* (%time-for-seed) 65536) randomized) (expt 2 40))))

    ;;; Numbers

    (define (checked-integer! source limit)
      (%check (and (exact-integer? limit) (> limit 0)) 'random-integer "not a positive exact integer" limit)
      (next-integer! source limit))

    (define (random-integer limit) (checked-integer! default-random-source limit))

    (define (random-source-make-integers s)
      (source 'random-source-make-integers s)
      (lambda (limit) (checked-integer! s limit)))

    (define (next-flonum! source)
      (define spacing (/ (inexact (+ modulus-1 1))))
      (* (inexact (+ (next-digit! source) 1)) spacing))

    (define (random-real) (next-flonum! default-random-source))

    (define (random-source-make-reals s . unit)
      (source 'random-source-make-reals s)
      (if (null? unit)
          (lambda () (next-flonum! s))
          (spaced-reals s (%optional 'random-source-make-reals unit #f))))

    ;; Rounding to a flonum may give 1, which is no result.
    (define (spaced-reals source unit)
      (%check (and (real? unit) (< 0 unit 1)) 'random-source-make-reals "not a number between 0 and 1" unit)
      (let ((steps (max (ceiling (/ (exact unit))) modulus-1)))
        (define (next!)
          (let* ((fraction (/ (+ (next-integer! source steps) 1) (+ steps 1)))
                 (result (if (exact? unit) fraction (inexact fraction))))
            (if (< 0 result 1) result (next!))))
        next!))))

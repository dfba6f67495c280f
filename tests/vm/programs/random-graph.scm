;;; Slots are replaced at random by objects of every kind, each of which knows a number. A second vector,
;;; of plain numbers, says what they must still be.
(define scale 100)

(define seed 1)
(define (random limit)
  (set! seed (remainder (+ (* seed 21) 5) 761))
  (remainder seed limit))

(define slots (make-vector (+ scale 5) 0))
(define numbers (make-vector (+ scale 5) 0))

(define (wrap number)
  (case (random 6)
    ((0) (cons (wrap number) (make-string (random 9) #\x)))
    ((1) (make-vector (+ (random 30) 1) (wrap number)))
    ((2) (let ((inner (wrap number))) (lambda () inner)))
    ((3) (number->string number))
    ((4) (- (* number -10000) 20000))
    (else number)))

(define (unwrap object)
  (cond ((pair? object) (unwrap (car object)))
        ((vector? object) (unwrap (vector-ref object (- (vector-length object) 1))))
        ((procedure? object) (unwrap (object)))
        ((string? object) (string->number object))
        ((negative? object) (quotient (+ object 20000) -10000))
        (else object)))

(do ((turn 0 (+ turn 1))) ((= turn (* scale 40)))
  (let ((to (random (+ scale 5))) (from (random (+ scale 5))))
    (cond ((= (random 4) 0)
           (vector-set! slots to (vector-ref slots from))
           (vector-set! numbers to (vector-ref numbers from)))
          (else (vector-set! slots to (wrap turn))
                (vector-set! numbers to turn)))))

(write (equal? (map unwrap (vector->list slots)) (vector->list numbers))) ;=> #t
(newline)

;;; SRFI 133: vectors.

(define-library (srfi 133)
  (export
   vector-unfold vector-unfold-right vector-reverse-copy vector-concatenate vector-append-subvectors
   vector-empty? vector= vector-fold vector-fold-right vector-map! vector-count vector-cumulate
   vector-index vector-index-right vector-skip vector-skip-right vector-binary-search vector-any vector-every
   vector-partition vector-swap! vector-reverse! vector-reverse-copy! vector-unfold! vector-unfold-right!
   reverse-vector->list reverse-list->vector
   ;; R7RS's own do all that is asked of these.
   make-vector vector vector-copy vector-append vector? vector-ref vector-length vector-map vector-for-each
   vector-set! vector-fill! vector-copy! vector->list list->vector vector->string string->vector)
  (import (scheme base) (ribbit))
  (begin
    (define (size who vector) (vector-length (%vector who vector)))

    ;; Gives `use` the start and the end that the optional arguments stand for.
    (define (with-range who vector range use)
      (let* ((whole (size who vector))
             (end (%index who (if (pair? range) (%optional who (cdr range) whole) whole) (+ whole 1))))
        (use (if (pair? range) (%index who (car range) (+ end 1)) 0) end)))

    (define (part who vector range)
      (with-range who vector range (lambda (start end) (vector-copy vector start end))))

    ;;; Several vectors in step, to the end of the shortest

    (define (shortest who vector others)
      (%fold (lambda (least other) (min least (size who other))) (size who vector) others))

    (define (row vectors index) (map (lambda (vector) (vector-ref vector index)) vectors))

    ;; A procedure that takes an index, and calls `procedure` with the elements there.
    (define (at-index who procedure vector others)
      (%procedure who procedure)
      (if (null? others)
          (lambda (index) (procedure (vector-ref vector index)))
          (lambda (index) (%apply procedure (row (cons vector others) index)))))

    ;; These two give `walk` the first index, the one after the last, and the step.
    (define (upwards start end walk) (walk start end 1))
    (define (downwards start end walk) (walk (- end 1) (- start 1) -1))

    ;;; Constructors

    (define (unfold! who direction make vector start end seeds)
      (%procedure who make)
      (direction start end
                 (lambda (from to step)
                   (let loop ((index from) (seeds seeds))
                     (if (not (eq? index to))
                         (call-with-values (lambda () (%apply make (cons index seeds)))
                           (lambda (element . seeds)
                             (vector-set! vector index element)
                             (loop (+ index step) seeds))))))))

    (define (unfolded who direction make count seeds)
      (let ((vector (make-vector (%in-range who count 0 %fixnum-max))))
        (unfold! who direction make vector 0 count seeds)
        vector))

    (define (vector-unfold make count . seeds) (unfolded 'vector-unfold upwards make count seeds))
    (define (vector-unfold-right make count . seeds) (unfolded 'vector-unfold-right downwards make count seeds))

    (define (unfold-range! who direction make vector start end seeds)
      (with-range who vector (list start end) (lambda (start end) (unfold! who direction make vector start end seeds))))

    (define (vector-unfold! make vector start end . seeds)
      (unfold-range! 'vector-unfold! upwards make vector start end seeds))

    (define (vector-unfold-right! make vector start end . seeds)
      (unfold-range! 'vector-unfold-right! downwards make vector start end seeds))

    (define (vector-concatenate vectors)
      (%apply vector-append (%map 'vector-concatenate (lambda (x) (%vector 'vector-concatenate x)) vectors)))

    (define (vector-append-subvectors . arguments)
      (%check (eq? (remainder (length arguments) 3) 0)
              'vector-append-subvectors "each vector needs a start and an end" arguments)
      (do ((parts '() (cons (part 'vector-append-subvectors (car rest) (list (cadr rest) (list-ref rest 2))) parts))
           (rest arguments (list-tail rest 3)))
          ((null? rest) (%apply vector-append (reverse parts)))))

    ;;; Predicates

    (define (vector-empty? vector) (eq? (size 'vector-empty? vector) 0))

    (define (vector= same? . vectors)
      (%procedure 'vector= same?)
      (for-each (lambda (x) (%vector 'vector= x)) vectors)
      (let loop ((rest vectors))
        (or (null? rest)
            (null? (cdr rest))
            (and (eq? (vector-length (car rest)) (vector-length (cadr rest)))
                 (vector-every same? (car rest) (cadr rest))
                 (loop (cdr rest))))))

    ;;; Iteration

    (define (fold who direction combine result vector others)
      (%procedure who combine)
      (direction 0 (shortest who vector others)
                 (lambda (from to step)
                   (do ((result result (if (null? others)
                                           (combine result (vector-ref vector index))
                                           (%apply combine (cons result (row (cons vector others) index)))))
                        (index from (+ index step)))
                       ((eq? index to) result)))))

    (define (vector-fold combine result vector . others) (fold 'vector-fold upwards combine result vector others))

    (define (vector-fold-right combine result vector . others)
      (fold 'vector-fold-right downwards combine result vector others))

    (define (vector-map! procedure vector . others)
      (let ((result (at-index 'vector-map! procedure vector others)) (end (shortest 'vector-map! vector others)))
        (do ((index 0 (+ index 1)))
            ((eq? index end))
          (vector-set! vector index (result index)))))

    (define (vector-count test vector . others)
      (let ((passes? (at-index 'vector-count test vector others)) (end (shortest 'vector-count vector others)))
        (do ((count 0 (if (passes? index) (+ count 1) count)) (index 0 (+ index 1)))
            ((eq? index end) count))))

    (define (vector-cumulate combine result vector)
      (%procedure 'vector-cumulate combine)
      (vector-unfold (lambda (index result)
                       (let ((result (combine result (vector-ref vector index))))
                         (values result result)))
                     (size 'vector-cumulate vector)
                     result))

    ;;; Searching

    ;; The first index at which the test fails, if `skip?`, or else passes.
    (define (index-where who direction skip? test vector others)
      (let ((passes? (at-index who test vector others)))
        (direction 0 (shortest who vector others)
                   (lambda (from to step)
                     (let loop ((index from))
                       (cond ((eq? index to) #f)
                             ((eq? (not (passes? index)) skip?) index)
                             (else (loop (+ index step)))))))))

    (define (vector-index test vector . others) (index-where 'vector-index upwards #f test vector others))
    (define (vector-skip test vector . others) (index-where 'vector-skip upwards #t test vector others))

    (define (vector-index-right test vector . others)
      (index-where 'vector-index-right downwards #f test vector others))

    (define (vector-skip-right test vector . others)
      (index-where 'vector-skip-right downwards #t test vector others))

    ;; Gives the first result that is true, if `go-on` is #f, or false, if it is #t. The last test is a tail call.
    (define (search who go-on test vector others)
      (let ((result-at (at-index who test vector others)) (last (- (shortest who vector others) 1)))
        (let loop ((index 0))
          (cond ((> index last) go-on)
                ((eq? index last) (result-at index))
                (else (let ((result (result-at index)))
                        (if (eq? (not result) go-on) result (loop (+ index 1)))))))))

    (define (vector-any test vector . others) (search 'vector-any #f test vector others))
    (define (vector-every test vector . others) (search 'vector-every #t test vector others))

    (define (vector-binary-search vector value compare)
      (%procedure 'vector-binary-search compare)
      (let loop ((start 0) (end (size 'vector-binary-search vector)))
        (and (< start end)
             (let* ((middle (+ start (quotient (- end start) 2)))
                    (order (compare (vector-ref vector middle) value)))
               (cond ((< order 0) (loop (+ middle 1) end))
                     ((> order 0) (loop start middle))
                     (else middle))))))

    (define (vector-partition test vector)
      (%procedure 'vector-partition test)
      (let loop ((in '()) (out '()) (rest (vector->list (%vector 'vector-partition vector))))
        (cond ((null? rest) (values (reverse-list->vector (append out in)) (length in)))
              ((test (car rest)) (loop (cons (car rest) in) out (cdr rest)))
              (else (loop in (cons (car rest) out) (cdr rest))))))

    ;;; Swapping and reversing

    (define (swap! vector i j)
      (let ((element (vector-ref vector i)))
        (vector-set! vector i (vector-ref vector j))
        (vector-set! vector j element)))

    (define (vector-swap! vector i j)
      (let ((end (size 'vector-swap! vector)))
        (swap! vector (%index 'vector-swap! i end) (%index 'vector-swap! j end))))

    (define (vector-reverse! vector . range)
      (with-range 'vector-reverse! vector range
                  (lambda (start end)
                    (do ((i start (+ i 1)) (j (- end 1) (- j 1)))
                        ((>= i j))
                      (swap! vector i j)))))

    (define (reversed-part who vector range)
      (let ((copy (part who vector range)))
        (vector-reverse! copy)
        copy))

    (define (vector-reverse-copy vector . range) (reversed-part 'vector-reverse-copy vector range))
    (define (reverse-vector->list vector . range) (vector->list (reversed-part 'reverse-vector->list vector range)))

    (define (vector-reverse-copy! target at source . range)
      (let* ((who 'vector-reverse-copy!) (copy (reversed-part who source range)))
        (vector-copy! target (%index who at (+ (- (size who target) (vector-length copy)) 1)) copy)))

    (define (reverse-list->vector items)
      (%length 'reverse-list->vector items)
      (list->vector (reverse items)))))

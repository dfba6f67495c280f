;;; What the compiled hosts do in two ways: a few arguments and many, a fixnum and a bignum,
;;; a stack that is cached and one that has been spilled.

(define (show . values) (write values) (newline))

(define (twelve a b c d e f g h i j k l)
  (if (= a 0) (list b l) (twelve (- a 1) c d e f g h i j k l b)))
(define (nine-or-more a b c d e f g h . rest) (list a h (length rest)))
(define (iota n) (do ((n n (- n 1)) (list '() (cons n list))) ((= n 0) list)))

(show (twelve 25 1 2 3 4 5 6 7 8 9 10 11)
      (apply twelve (iota 12))
      (map (lambda (n) (apply nine-or-more (iota n))) '(8 9 5000)))
;=> ((4 3) (3 2) ((1 8 0) (1 8 1) (1 8 4992)))

;; Each level makes a closure over a variable that it sets afterwards, or else leaves its frame in the cache.
(define (descend n)
  (cond ((= n 0) 0)
        ((= (remainder n 700) 0)
         (let* ((seen 0) (look (lambda () seen)))
           (set! seen (descend (- n 1)))
           (+ (car (map (lambda (f) (f)) (list look))) n)))
        (else (+ n (descend (- n 1))))))
(show (descend 3000))
;=> (4501500)

(define again #f)
(define turns 0)
(define (deep n) (if (= n 0) (call/cc (lambda (k) (set! again k) 0)) (+ 1 (deep (- n 1)))))
(let ((depth (deep 1000)))
  (set! turns (+ turns 1))
  (if (< turns 3) (again turns) (show depth)))
;=> (1002)

(define (scrambled-sum size)
  (let ((vector (make-vector size 0)) (text (make-string size #\a)))
    (do ((i 0 (+ i 1))) ((= i size))
      (vector-set! vector (remainder (* i 7) size) (list i))
      (string-set! text (remainder (* i 11) size) (integer->char (+ 65 (remainder i 26)))))
    (do ((i 0 (+ i 1))
         (sum 0 (+ sum (* (car (vector-ref vector i)) (char->integer (string-ref text i))))))
        ((= i size) sum))))
(show (map scrambled-sum '(8 9 10 300)))
;=> ((1928 2460 3150 3449060))

(define (edges n) (list (+ n 1) (- n -1) (- (- n) 2) (* n 2) (quotient (- -1 n) -1) (< (+ n 1) 5) (= (+ n 1) 5)))
(show (map edges '(536870910 536870911)))
;=> (((536870911 536870911 -536870912 1073741820 536870911 #f #f) (536870912 536870912 -536870913 1073741822 536870912 #f #f)))

;;; The raw procedures find lists inside strings, vectors and bignums, whatever the host keeps there.
;;; not on: hack
;;; outside: no, only Ribbit has ribs

(define (show x) (write x) (newline))

;; Made before anything has been looked into, so these hold arrays on a host that has them.
(define text (string-append "ab" "c"))
(define items (make-vector 40 'x))
(define big (* 1000000007 -1000000009))
(define literal "literal")
(define other (vector 1 2 3))
(string-ref literal 0)

(show (list (field0 text) (field1 text) (field2 text))) ;=> ((97 98 99) 3 3)
(show (list (field0 big) (field1 big) (field2 big))) ;=> ((63 0 160 0 100) -1 10)
(show (+ big 1)) ;=> -1000000016000000062
(show (field0 literal)) ;=> (108 105 116 101 114 97 108)
(show (field0 (field1 (string->symbol (string #\n #\e #\w))))) ;=> (110 101 119)

;; The list is the sequence's own: a change to either shows in the other.
(define cells (field0 items))
(vector-set! items 30 'set)
(set-car! (list-tail cells 35) 'car)
(show (list (list-ref cells 30) (vector-ref items 35) (eq? cells (field0 items)))) ;=> (set car #t)
(vector-fill! items 0)
(show (apply + cells)) ;=> 0
(set-car! (field0 text) 65)
(string-set! text 2 #\C)
(show (list text (field0 text) (string-append text text) (substring text 1 3))) ;=> ("AbC" (65 98 67) "AbCAbC" "bC")
(show (list (equal? text "AbC") (string<? text "Ac") (eq? (string->symbol text) (string->symbol "AbC")))) ;=> (#t #t #t)

(define codes (list 104 105))
(define made (rib codes 2 3))
(show (string-ref made 1)) ;=> #\i
(set-car! codes 72)
(show made) ;=> "Hi"
(show (* (rib '(1 0 0 1) 1 10) 2)) ;=> 2000000000002
(show (eqv? (rib '(0 0 0 1) 1 10) (* 1000000 1000000))) ;=> #t

(field1-set! other 2)
(show (list (vector-length other) (vector-ref other 1) (field0 other))) ;=> (2 2 (1 2 3))
(define changed (vector 104 111))
(field2-set! changed 3)
(show changed) ;=> "ho"
(define replaced (make-string 2 #\z))
(field0-set! replaced (list 111 107))
(show replaced) ;=> "ok"

;; A rib that is only a triple may happen to have a bignum's tag.
(show (map (lambda (x) (field0 (rib x 1 10))) '(0 -7 a "b" #(c)))) ;=> (0 -7 a "b" #(c))

;; A long vector grows at its end, and loses a cell near its start.
(define long (list->vector (string->list "abcdefghijklmnopqrst")))
(define first-cell (field0 long))
(show (vector-ref long 18)) ;=> #\s
(set-cdr! (list-tail first-cell 19) (list 'new))
(field1-set! long 21)
(show (vector-ref long 20)) ;=> new
(set-cdr! first-cell (cddr first-cell))
(field1-set! long 20)
(show (vector-ref long 18)) ;=> #\t

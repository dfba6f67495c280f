;;; Multiple values, winding, exceptions, records and string ports, as in R7RS.
;;; outside: no, Guile has them only in modules
(define (show . values) (write values) (newline))

(show (call-with-values (lambda () (values 1 2)) list) (call-with-values values list)) ;=> ((1 2) ())
(show (call-with-values (lambda () (call/cc (lambda (k) (k 1 2)))) cons)) ;=> ((1 . 2))
(define (swap a b) (let-values (((a . rest) (values b 0)) ((b) a)) (define both (list a b)) (cons both rest)))
(show (swap 1 2) (let*-values (((a b) (values 1 2)) (all (values b a))) all)) ;=> (((2 1) 0) (2 1))

(define area (case-lambda (() 0) ((side) (area side side)) ((a b . more) (apply * a b more))))
(show (area) (area 3) (area 2 3 4)) ;=> (0 9 24)

(define path '())
(define (note step) (lambda () (set! path (cons step path))))
(let ((again #f))
  (dynamic-wind (note 'in) (lambda () (call/cc (lambda (k) (set! again k)))) (note 'out))
  (if (< (length path) 4) (again #f)))
(show (reverse path)) ;=> ((in out in out))

(define (outcome thunk)
  (guard (e ((symbol? e) e)
            ((and (pair? e) (assq 'a e)) => cdr)
            ((error-object? e) (cons (error-object-message e) (error-object-irritants e))))
    (thunk)))
(show (outcome (lambda () 1)) (outcome (lambda () (raise 'oops))) (outcome (lambda () (raise '((a . 2)))))) ;=> (1 oops 2)
(show (outcome (lambda () (error "too big:" 5))) (outcome (lambda () (car 5)))) ;=> (("too big:" 5) ("car: not a pair" 5))
(show (guard (e (else (list 'outer e))) (outcome (lambda () (raise 7))))) ;=> ((outer 7))
(show (with-exception-handler 1+ (lambda () (* 2 (raise-continuable 20))))) ;=> (42)
(set! path '())
(show (guard (e ((error? e) path)) (dynamic-wind (note 'in) (lambda () (assert #f)) (note 'out)))) ;=> ((out in))

(define-record-type point (make-point x y) point? (y point-y set-point-y!) (tag point-tag) (x point-x))
(define p (make-point 1 2))
(set-point-y! p 5)
(show p (point-x p) (point-y p) (point-tag p) (point? p) (point? 5) (vector? p)) ;=> (#<point> 1 5 #f #t #f #f)
(define (new-type)
  (define-record-type box box box? (value unbox))
  (cons (box 1) box?))
(show (let ((a (new-type)) (b (new-type))) (list ((cdr a) (car a)) ((cdr a) (car b))))) ;=> ((#t #f))

(define in (open-input-string "(a b) rest\r\nlast"))
(show (read in) (read-line in) (read-line in) (eof-object? (read-line in))) ;=> ((a b) " rest" "last" #t)
(define out (open-output-string))
(write "x" out)
(show (get-output-string out) (call-with-output-string (lambda (port) (write-line 'a port)))) ;=> ("\"x\"" "a\n")
(show (with-output-to-string (lambda () (display 1)))) ;=> ("1")

;; However they are left, the console is the current port again.
(call/cc (lambda (k) (with-output-to-string (lambda () (k #f)))))
(guard (e (#t (show e))) (with-output-to-file "guarded.txt" (lambda () (raise 'seen)))) ;=> (seen)

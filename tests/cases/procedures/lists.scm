;;; R4RS 6.3 and 6.4: pairs, lists and symbols.
(define (show x) (write x) (newline))

(define (tree depth n)
  (if (= depth 0) n (cons (tree (- depth 1) (* n 2)) (tree (- depth 1) (+ (* n 2) 1)))))
(define (leaves depth . accessors)
  (map (lambda (access) (access (tree depth 0))) accessors))
(show (leaves 2 caar cdar cadr cddr)) ;=> (0 1 2 3)
(show (leaves 3 caaar cdaar cadar cddar caadr cdadr caddr cdddr)) ;=> (0 1 2 3 4 5 6 7)
(show (leaves 4 caaaar cdaaar cadaar cddaar caadar cdadar caddar cdddar)) ;=> (0 1 2 3 4 5 6 7)
(show (leaves 4 caaadr cdaadr cadadr cddadr caaddr cdaddr cadddr cddddr)) ;=> (8 9 10 11 12 13 14 15)

(define ring (list 1 2 3))
(set-car! ring 'a)
(show ring) ;=> (a 2 3)
(set-cdr! (cddr ring) ring)
(show (list (list? ring) (list? '(1 . 2)) (list? '(1 2 . 3)) (list-ref ring 7))) ;=> (#f #f #f 2)

(show (map length '(() (1) (1 2) (1 2 3)))) ;=> (0 1 2 3)
(show (list (append) (append '(1)) (append '() 2) (append '(1) '() '(2 3) 4))) ;=> (() (1) 2 (1 2 3 . 4))
(define shared (list 3))
(show (eq? shared (cddr (append '(1 2) shared)))) ;=> #t
(show (reverse '(1 (2 3) 4))) ;=> (4 (2 3) 1)
(show (list (list-tail '(a b) 0) (list-tail '(a b) 2) (list-ref '(a b) 1))) ;=> ((a b) () b)

(show (list (memq 'b '(a b c)) (memq 'z '(a)) (memq (list 1) '((1))))) ;=> ((b c) #f #f)
(show (list (memv #\b '(#\a #\b)) (member "b" '("a" "b")) (member 1 '()))) ;=> ((#\b) ("b") #f)
(show (list (assq 'b '((a 1) (b 2))) (assq 'z '((a 1))))) ;=> ((b 2) #f)
(show (list (assv (expt 10 12) '((1000000000000 . x))) (assoc '(k) '(((k) . v))))) ;=> ((1000000000000 . x) ((k) . v))

(show (symbol->string 'MiXed)) ;=> "mixed"
(show (symbol->string (string->symbol "MiXed"))) ;=> "MiXed"
(show (list (eq? (string->symbol "car") 'car) (eq? (string->symbol "new") (string->symbol "new")))) ;=> (#t #t)
(define name (string #\a #\b))
(define symbol (string->symbol name))
(string-set! name 0 #\z)
(show symbol) ;=> ab

;;; A top-level name that a macro inserts is private to that use, and serves code that finds no other.
;;; outside: no, the reports leave this open
(define (show x) (write x) (newline))

(define tmp 'mine)
(define-syntax keep (syntax-rules () ((_ get x) (begin (define (get) tmp) (define tmp x)))))
(keep theirs 'theirs)
(show (list tmp (theirs))) ;=> (mine theirs)

(define-syntax define-counter
  (syntax-rules ()
    ((_ next) (begin (define count 0) (define (next) (set! count (+ count 1)) count)))))
(define-counter first)
(define-counter second)
(first)
(first)
(second)
(show count) ;=> 1
(set! count 10)
(show (list (first) (second))) ;=> (3 11)

(define-syntax define-getter (syntax-rules () ((_ get) (begin (define later 'theirs) (define (get) later)))))
(define-getter get-later)
(define later 'mine)
(show (list later (get-later))) ;=> (mine theirs)

(define-syntax define-answer
  (syntax-rules ()
    ((_ n) (define-syntax answer (syntax-rules () ((_) n))))))
(define-answer 1)
(define-answer 2)
(show (answer)) ;=> 2

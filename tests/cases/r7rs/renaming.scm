;;; er-macro-transformer.
;;; outside: no, Guile lacks it
(import (scheme base) (scheme cxr) (scheme write) (srfi 1) (example loops))
(define (show . values) (write values) (newline))

(define-syntax swap!
  (er-macro-transformer
   (lambda (form r compare)
     (let ((a (cadr form)) (b (caddr form)))
       `(,(r 'let) ((,(r 'old) ,a)) (,(r 'set!) ,a ,b) (,(r 'set!) ,b ,(r 'old)))))))
(show (let ((old 1) (let 2) (set! 3)) (swap! old let) (swap! let set!) (list old let set!)))
;=> ((2 3 1))

;; What is not renamed is captured.
(define-syntax aif
  (er-macro-transformer (lambda (form r compare) `(,(r 'let) ((it ,(cadr form))) (,(r 'if) it ,@(cddr form))))))
(show (aif (memv 2 '(1 2 3)) (length it) 'none))
;=> (2)

(define-syntax first-true
  (er-macro-transformer
   (lambda (form r compare)
     (cond ((null? (cdr form)) #f)
           ((compare (cadr form) (r 'else)) `(,(r 'quote) else-found))
           (else `(,(r 'let) ((,(r 't) ,(cadr form))) (,(r 'if) ,(r 't) ,(r 't) (,(r 'first-true) ,@(cddr form)))))))))
(show (let ((t 5)) (first-true #f t)) (first-true #f else) (let ((else 7)) (first-true else)) (first-true (not 1)))
;=> (5 else-found 7 #f)

;; Identifiers are symbols, also those that another macro inserted.
(define-syntax describe
  (er-macro-transformer
   (lambda (form r compare)
     (let ((a (cadr form)) (b (caddr form)))
       `(,(r 'quote) (,(symbol? a) ,(symbol->string a) ,(eq? a b) ,(compare a b) ,(eq? (r 'x) (r 'x)) #(,a)))))))
(define-syntax describe-mine (syntax-rules () ((_ other) (describe show other))))
(show (describe show show) (describe-mine show) (let ((show 1)) (describe-mine show)))
;=> ((#t "show" #t #t #t #(show)) (#t "show" #f #t #t #(show)) (#t "show" #f #f #t #(show)))
(define-syntax keep (syntax-rules () ((_ x) (let ((old 'mine)) (swap! old x) old))))
(show (let* ((old 'yours) (got (keep old))) (list got old)))
;=> ((yours mine))

;; Definitions, at the top level and in a body, with helpers from the program and from a SRFI.
(define (helper prefix name) (string->symbol (string-append prefix (symbol->string name))))
(define-syntax define-getters
  (er-macro-transformer
   (lambda (form r compare)
     `(,(r 'begin) (,(r 'define) ,(r 'all) (,(r 'quote) ,(cdr form)))
                   ,@(append-map (lambda (name index) `((,(r 'define) (,(helper "get-" name)) (,(r 'list-ref) ,(r 'all) ,index))))
                                 (cdr form)
                                 (iota (length (cdr form))))))))
(define all 'mine)
(define-getters a b)
(show (get-b) all (let () (define-getters c) (list (get-c) all)))
;=> (b mine (c mine))

;; A renamed identifier means what it does where the macro is defined.
(show (let ((x 'outer))
        (let-syntax ((get (er-macro-transformer (let ((name 'x)) (lambda (form r compare) (r name))))))
          (let ((x 'inner)) (list x (get))))))
;=> ((inner outer))
(show (let ((call-times 0) (lambda 3)) (repeat lambda (set! call-times (+ call-times 1))) call-times) (table 3))
;=> (3 (0 1 2))

;; One macro may define another.
(define-syntax define-constant
  (syntax-rules ()
    ((_ name value) (define-syntax name (er-macro-transformer (lambda (form r compare) (list (r 'quote) value)))))))
(define-constant six (* 2 3))
(show (six) (length (aif #t '(#0=(1 . #0#)))))
;=> (6 1)

;;; R7RS 4.3.2, for eval: what syntax-rules has gained since R4RS.
;;;
;;; The rules are rewritten for R4RS's matcher: each ellipsis that counts as one becomes a marker,
;;; whatever it is called, and each _ becomes a pattern variable that no template can name.

(define %ellipsis-marker (##rib 0 0 %singleton-tag))

;; "x ... ..." becomes "(marker x ...) ...", and %splice takes the inner lists apart.
(define %flatten-marker (##rib 0 0 %singleton-tag))

(define-override (%ellipsis? x) (eq? x %ellipsis-marker))

(define-override (%splice items rest)
  (%fold (lambda (rest item)
           (if (and (pair? item) (eq? (car item) %flatten-marker))
               (append (cdr item) rest)
               (cons item rest)))
         rest
         (%reverse-onto items '())))

(define-override (%transformer->macro transformer scope)
  (cond ((not (and (pair? transformer) (%means? (car transformer) 'syntax-rules scope)))
         ;; A keyword by itself gives another name to it.
         (let ((meaning (%lookup transformer scope)))
           (if (%keyword? meaning) meaning (%bad-syntax transformer))))
        ((%fits? '((symbol? . *) ((_ . _) _) . *) (cdr transformer))
         (%rules->macro #f (cadr transformer) (cddr transformer) scope))
        ((%fits? '(symbol? (symbol? . *) ((_ . _) _) . *) (cdr transformer))
         (%rules->macro (cadr transformer) (caddr transformer) (cdddr transformer) scope))
        (else (%bad-syntax transformer))))

(define (%rules->macro ellipsis literals rules scope)
  (define (named? x name)
    (and (%identifier? x) (not (memq x literals)) (eq? (%strip x) name)))
  (define (ellipsis? x)
    (if ellipsis (and (eq? x ellipsis) (not (memq x literals))) (named? x '...)))
  (define (rewrite x pattern?)
    (cond ((ellipsis? x) (%syntax-error (%text "bad syntax, misplaced ellipsis in") rules))
          ((vector? x) (list->vector (rewrite (%cells x) pattern?)))
          ((not (pair? x)) (if (and pattern? (named? x '_)) (%make-alias x scope) x))
          ;; In (... template), an ellipsis is just a name.
          ((and (not pattern?) (ellipsis? (car x)) (%fits? '(_ _) x)) (cadr x))
          (else (repeat (rewrite (car x) pattern?) (cdr x) pattern?))))
  (define (repeat element rest pattern?)
    (cond ((not (and (pair? rest) (ellipsis? (car rest)))) (cons element (rewrite rest pattern?)))
          ((and (pair? (cdr rest)) (ellipsis? (cadr rest)) (not pattern?))
           (repeat (list %flatten-marker element %ellipsis-marker) (cdr rest) pattern?))
          (else (cons element (cons %ellipsis-marker (rewrite (cdr rest) pattern?))))))
  (%syntax-rules literals
                 (map (lambda (rule)
                        (list (cons #f (rewrite (cdr (car rule)) #t)) (rewrite (cadr rule) #f)))
                      rules)
                 scope))

;;; Keywords that the compiler has built in

(define %eval-only-syntax
  '((when (syntax-rules () ((_ test first . rest) (if test (begin first . rest)))))
    (unless (syntax-rules () ((_ test first . rest) (if test (begin) (begin first . rest)))))
    (case (syntax-rules ()
            ((_ key (data . body) ...)
             (let ((value key)) (%case value (data . body) ...)))))
    (%case (syntax-rules (else =>)
             ((_ value) (begin))
             ((_ value (data => receiver) . rest) (%case value (data (receiver value)) . rest))
             ((_ value (else first . more)) (begin first . more))
             ((_ value ((datum ...) first . more) . rest)
              (if (memv value '(datum ...)) (begin first . more) (%case value . rest)))))))

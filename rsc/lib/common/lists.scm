;;; The procedures of SRFI 1 that are among the textbook names too. srfi/1.sld includes this file.

(define (%list who x)
  (%length who x)
  x)

(define (%last-pair pair)
  (if (pair? (cdr pair)) (%last-pair (cdr pair)) pair))

(define (last-pair list) (%last-pair (%pair 'last-pair list)))

;; (iota count [start [step]])
(define (iota count . rest)
  (let ((start (if (pair? rest) (car rest) 0))
        (step (if (pair? rest) (%optional 'iota (cdr rest) 1) 1)))
    (let loop ((list '()) (index (- (%in-range 'iota count 0 %fixnum-max) 1)))
      (if (< index 0) list (loop (cons (+ start (* index step)) list) (- index 1))))))

(define (append! . lists)
  (let join ((lists lists))
    (cond ((null? lists) lists)
          ((null? (cdr lists)) (car lists))
          ((null? (%list 'append! (car lists))) (join (cdr lists)))
          (else (set-cdr! (%last-pair (car lists)) (join (cdr lists)))
                (car lists)))))

(define (append-map procedure list . lists)
  (%apply append (%map-lists 'append-map procedure (cons list lists) #t)))

;;; Choosing

(define (filter keep? list)
  (%filter (%procedure 'filter keep?) (%list 'filter list)))

(define (remove drop? list)
  (%filter (lambda (x) (not (drop? x))) (%list 'remove list)))

;;; Folding

;; `order` takes a list, and gives its elements in the order in which they are combined.
(define (%fold-lists who combine result lists order)
  (%procedure who combine)
  (if (null? (cdr lists))
      (%fold (lambda (result x) (combine x result)) result (order (%list who (car lists))))
      (%fold (lambda (result row) (%apply combine (append row (list result))))
             result
             (order (%map-lists who list lists #t)))))

(define (fold combine result list . lists)
  (%fold-lists 'fold combine result (cons list lists) (lambda (elements) elements)))

(define (fold-right combine result list . lists)
  (%fold-lists 'fold-right combine result (cons list lists) reverse))

(define (reduce combine empty list)
  (if (null? (%list 'reduce list))
      empty
      (%fold (lambda (result x) (combine x result)) (car list) (cdr list))))

;;; The best known list procedures of SRFI 1 and MIT Scheme.

(define (%list who x)
  (%length who x)
  x)

(define (%last-pair pair)
  (if (pair? (cdr pair)) (%last-pair (cdr pair)) pair))

(define (last-pair list) (%last-pair (%pair 'last-pair list)))

(define (list-head list k)
  (%drop 'list-head list k #f)
  (let loop ((reversed '()) (rest list) (left k))
    (if (eq? left 0) (reverse reversed) (loop (cons (car rest) reversed) (cdr rest) (- left 1)))))

;; (iota count [start [step]])
(define (iota count . rest)
  (let ((start (if (pair? rest) (car rest) 0))
        (step (if (pair? rest) (%optional 'iota (cdr rest) 1) 1)))
    (let loop ((list '()) (index (- (%in-range 'iota count 0 %fixnum-max) 1)))
      (if (< index 0) list (loop (cons (+ start (* index step)) list) (- index 1))))))

(define (append! . lists)
  (cond ((null? lists) lists)
        ((null? (cdr lists)) (car lists))
        ((null? (%list 'append! (car lists))) (%apply append! (cdr lists)))
        (else (set-cdr! (%last-pair (car lists)) (%apply append! (cdr lists)))
              (car lists))))

(define (append-map procedure list . lists)
  (%apply append (%map-lists 'append-map procedure (cons list lists) #t)))

;;; Choosing

(define (filter keep? list)
  (%filter (%procedure 'filter keep?) (%list 'filter list)))

(define (remove drop? list)
  (%filter (lambda (x) (not (drop? x))) (%list 'remove list)))

(define (delete x list)
  (%filter (lambda (element) (not (equal? x element))) (%list 'delete list)))

(define (list-index wanted? list)
  (let ((rest (%member 'list-index (lambda (wanted? x) (wanted? x)) wanted? list)))
    (and rest (- (length list) (length rest)))))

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

(define (fold-left combine result first . lists)
  (%procedure 'fold-left combine)
  (if (null? lists)
      (%fold combine result (%list 'fold-left first))
      (%fold (lambda (result row) (%apply combine (cons result row)))
             result
             (%map-lists 'fold-left list (cons first lists) #t))))

(define (reduce combine empty list)
  (if (null? (%list 'reduce list))
      empty
      (%fold (lambda (result x) (combine x result)) (car list) (cdr list))))

;;; Sorting. It is a merge sort, so equal elements keep their order.

(define (sort sequence less?)
  ;; The first `count` elements, sorted.
  (define (sort-first elements count)
    (let ((half (quotient count 2)))
      (if (eq? half 0)
          (list-head elements count)
          (merge '() (sort-first elements half) (sort-first (list-tail elements half) (- count half))))))
  (define (merge reversed a b)
    (cond ((null? a) (%reverse-onto reversed b))
          ((and (pair? b) (less? (car b) (car a))) (merge (cons (car b) reversed) a (cdr b)))
          (else (merge (cons (car a) reversed) (cdr a) b))))
  (%procedure 'sort less?)
  (if (vector? sequence)
      (list->vector (sort-first (%cells sequence) (%size sequence)))
      (sort-first sequence (%length 'sort sequence))))

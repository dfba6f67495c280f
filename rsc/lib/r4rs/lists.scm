;;; R4RS 6.3: lists.
;;;
;;; The stack shares the heap with the data, so long lists are built backwards in a loop and
;;; then reversed. The backward copy is garbage as soon as the reversal has passed it.

(define (list . elements) elements)
(define-integrable (list a) (cons a '()))
(define-integrable (list a b) (cons a (cons b '())))
(define-integrable (list a b c) (cons a (cons b (cons c '()))))

;; The length, or #f if x is not a list. On a circular list `fast` catches up with `slow`.
(define (%list-length x)
  (let loop ((fast x) (slow x) (count 0))
    (cond ((not (pair? fast)) (and (null? fast) count))
          ((not (pair? (cdr fast))) (and (null? (cdr fast)) (+ count 1)))
          (else (let ((fast (cdr (cdr fast))) (slow (cdr slow)))
                  (and (not (eq? fast slow)) (loop fast slow (+ count 2))))))))

(define (list? x)
  (and (%list-length x) #t))

(define (%length who list)
  (or (%list-length list) (%check-end who #f list)))

(define (length list) (%length 'length list))

;; For a list that is known to be proper.
(define-integrable (%reverse-onto list tail) (%push-all tail list))

;; A loop is quickest when each new value needs only the variables after its own, so the
;; result comes first, here and elsewhere.
(define (%push-all tail list)
  (if (pair? list)
      (%push-all (cons (car list) tail) (cdr list))
      tail))

(define (reverse list)
  (let loop ((reversed '()) (rest list))
    (cond ((pair? rest) (loop (cons (car rest) reversed) (cdr rest)))
          (else (%check-end 'reverse rest list) reversed))))

;; Copies forwards, after a first pair that is only a handle.
(define (%append who list tail)
  (let ((handle (cons #f tail)))
    (let loop ((last handle) (rest list))
      (cond ((pair? rest)
             (##field1-set! last (cons (car rest) tail))
             (loop (##field1 last) (cdr rest)))
            (else (%check-end who rest list) (cdr handle))))))

(define (append . lists)
  (if (null? lists)
      lists
      (let ((lists (reverse lists)))
        (%fold (lambda (tail list) (append list tail)) (car lists) (cdr lists)))))
(define-integrable (append list tail) (%append 'append list tail))

;; Combines from the left, over a list that is known to be proper.
(define (%fold combine result list)
  (if (pair? list)
      (%fold combine (combine result (car list)) (cdr list))
      result))

(define (%filter keep? list)
  (%reverse-onto (%fold (lambda (kept x) (if (keep? x) (cons x kept) kept)) '() list) '()))

(define (%append-map procedure list)
  (%apply append (map procedure list)))

;; Drops k pairs. With `element?` one more must follow.
(define (%drop who list k element?)
  (let loop ((rest list) (left (%index who k %fixnum-max)))
    (cond ((not (pair? rest))
           (%check (and (eq? left 0) (not element?)) who "index out of range" k)
           rest)
          ((eq? left 0) rest)
          (else (loop (cdr rest) (- left 1))))))

(define (list-tail list k) (%drop 'list-tail list k #f))
(define (list-ref list k) (car (%drop 'list-ref list k #t)))

;;; Searching. memq and assq have loops of their own, for speed.

(define (memq x list)
  (let loop ((rest list))
    (cond ((not (pair? rest)) (%check-end 'memq rest list) #f)
          ((eq? (car rest) x) rest)
          (else (loop (cdr rest))))))

(define (%member who same? x list)
  (let loop ((rest list))
    (cond ((not (pair? rest)) (%check-end who rest list) #f)
          ((same? x (car rest)) rest)
          (else (loop (cdr rest))))))

(define (memv x list) (%member 'memv eqv? x list))
(define (member x list) (%member 'member equal? x list))

(define (assq key alist)
  (let loop ((rest alist))
    (if (pair? rest)
        (let ((entry (car rest)))
          (cond ((not (pair? entry)) (%pair 'assq entry))
                ((eq? (car entry) key) entry)
                (else (loop (cdr rest)))))
        (begin (%check-end 'assq rest alist) #f))))

(define (%assoc who same? key alist)
  (let ((rest (%member who (lambda (key entry) (same? key (car (%pair who entry)))) key alist)))
    (and rest (car rest))))

(define (assv key alist) (%assoc 'assv eqv? key alist))
(define (assoc key alist) (%assoc 'assoc equal? key alist))

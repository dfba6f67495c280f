;;; MIT Scheme's list procedures. common/lists.scm has those that are just as in SRFI 1.

(define (list-head list k)
  (%drop 'list-head list k #f)
  (let loop ((reversed '()) (rest list) (left k))
    (if (eq? left 0) (reverse reversed) (loop (cons (car rest) reversed) (cdr rest) (- left 1)))))

(define (delete x list)
  (%filter (lambda (element) (not (equal? x element))) (%list 'delete list)))

(define (list-index wanted? list)
  (let ((rest (%member 'list-index (lambda (wanted? x) (wanted? x)) wanted? list)))
    (and rest (- (length list) (length rest)))))

(define (fold-left combine result first . lists)
  (%procedure 'fold-left combine)
  (if (null? lists)
      (%fold combine result (%list 'fold-left first))
      (%fold (lambda (result row) (%apply combine (cons result row)))
             result
             (%map-lists 'fold-left list (cons first lists) #t))))

(define (sort sequence less?)
  (%procedure 'sort less?)
  (if (vector? sequence)
      (list->vector (%sort-first less? (%cells sequence) (%size sequence)))
      (%sort-first less? sequence (%length 'sort sequence))))

;;; R7RS 6.4: the list procedures that R4RS lacks.

(define (make-list size . fill)
  (let ((fill (%optional 'make-list fill (%no-value))))
    (let loop ((left (%in-range 'make-list size 0 %fixnum-max)) (list '()))
      (if (eq? left 0) list (loop (- left 1) (cons fill list))))))

(define (list-set! list k x)
  (set-car! (%drop 'list-set! list k #t) x))

(define-override (member x list . same?)
  (%member 'member (%optional 'member same? equal?) x list))

(define-override (assoc key alist . same?)
  (%assoc 'assoc (%optional 'assoc same? equal?) key alist))

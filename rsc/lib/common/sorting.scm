;;; A merge sort, so equal elements keep their order. srfi/95.sld includes this file.

;; A new list of the first `count` elements, sorted.
(define (%sort-first less? elements count)
  (let ((half (quotient count 2)))
    (if (eq? half 0)
        (if (eq? count 0) '() (list (car elements)))
        (%merge less? '()
                (%sort-first less? elements half)
                (%sort-first less? (list-tail elements half) (- count half))))))

(define (%merge less? reversed a b)
  (cond ((null? a) (%reverse-onto reversed b))
        ((and (pair? b) (less? (car b) (car a))) (%merge less? (cons (car b) reversed) a (cdr b)))
        (else (%merge less? (cons (car a) reversed) (cdr a) b))))

;;; The sets of r7rs/sharing.scm as digital search trees, so that a datum with many labels is quick to print.
;;; Each bit of a part's hash, from the lowest, chooses a branch.
;;;
;;;   set    () or (the last number . tree)
;;;   tree   () or ((number . part) . (tree for 0 . tree for 1))

(define-integrable (%part-number found) (car found))

(define (%add-part x parts)
  (let ((number (if (null? parts) 0 (+ (%part-number parts) 1))))
    (cons number
          (let add ((tree (if (null? parts) '() (cdr parts))) (hash (%identity-hash x)))
            (cond ((null? tree) (list (cons number x) '()))
                  (else (if (eq? (remainder hash 2) 0)
                            (set-car! (cdr tree) (add (cadr tree) (quotient hash 2)))
                            (set-cdr! (cdr tree) (add (cddr tree) (quotient hash 2))))
                        tree))))))

(define-integrable (%find-part x parts)
  (and (pair? parts) (##rib? x) (%search-parts x (cdr parts) (%identity-hash x))))

(define (%search-parts x tree hash)
  (cond ((null? tree) #f)
        ((eq? (cdar tree) x) (car tree))
        (else (%search-parts x (if (eq? (remainder hash 2) 0) (cadr tree) (cddr tree)) (quotient hash 2)))))

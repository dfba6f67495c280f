;;; SRFI 1: lists.
;;;
;;; A procedure that has a variant takes `who`, the name for its errors. No loop here grows the stack.

(define-library (srfi 1)
  (export
   xcons cons* list-tabulate circular-list iota
   proper-list? circular-list? dotted-list? not-pair? null-list? list=
   first second third fourth fifth sixth seventh eighth ninth tenth car+cdr
   take drop take-right drop-right take! drop-right! split-at split-at! last last-pair
   length+ concatenate append! concatenate! reverse! append-reverse append-reverse!
   zip unzip1 unzip2 unzip3 unzip4 unzip5 count
   fold fold-right pair-fold pair-fold-right reduce reduce-right unfold unfold-right
   append-map append-map! map! map-in-order pair-for-each filter-map
   filter partition remove filter! partition! remove!
   find find-tail any every list-index take-while drop-while take-while! span break span! break!
   delete delete! delete-duplicates delete-duplicates!
   alist-cons alist-copy alist-delete alist-delete!
   lset<= lset= lset-adjoin lset-union lset-union! lset-intersection lset-intersection!
   lset-difference lset-difference! lset-xor lset-xor! lset-diff+intersection lset-diff+intersection!
   ;; R7RS's own do all that is asked of these.
   cons list make-list list-copy pair? null? car cdr set-car! set-cdr! list-ref length append reverse
   map for-each member memq memv assoc assq assv caar cadr cdar cddr
   caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr
   cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr)
  (import (scheme base) (scheme cxr) (ribbit))
  (include "../common/lists.scm")
  (begin

    ;;; Constructors

    (define (xcons tail head) (cons head tail))

    (define (cons* element . more)
      (let ((reversed (%reverse-onto more (list element))))
        (%reverse-onto (cdr reversed) (car reversed))))

    (define (list-tabulate size make)
      (%procedure 'list-tabulate make)
      (do ((index (- (%in-range 'list-tabulate size 0 %fixnum-max) 1) (- index 1))
           (result '() (cons (make index) result)))
          ((< index 0) result)))

    (define (circular-list . elements)
      (if (pair? elements) (set-cdr! (%last-pair elements) elements))
      elements)

    ;;; Predicates

    ;; What follows the last pair. On a circular list `fast` catches up with `slow`, and the result is a pair.
    (define (ending x)
      (let loop ((fast x) (slow x))
        (cond ((not (pair? fast)) fast)
              ((or (not (pair? (cdr fast))) (eq? (cddr fast) (cdr slow))) (cdr fast))
              (else (loop (cddr fast) (cdr slow))))))

    (define (finite who x)
      (%check (not (circular-list? x)) who "the list is circular" x)
      x)

    (define (proper-list? x) (list? x))
    (define (circular-list? x) (pair? (ending x)))
    (define (dotted-list? x) (not (or (list? x) (circular-list? x))))
    (define (not-pair? x) (not (pair? x)))

    (define (ended? who rest whole)
      (and (not (pair? rest)) (begin (%check-end who rest whole) #t)))

    (define (null-list? x) (ended? 'null-list? x x))

    ;; Whether each of the lists is related to the next.
    (define (neighbours? who related? same? lists)
      (check-lists who same? lists)
      (or (null? lists) (every related? lists (cdr lists))))

    (define (check-lists who procedure lists)
      (%procedure who procedure)
      (for-each (lambda (x) (%list who x)) lists))

    (define (list= same? . lists)
      (neighbours? 'list= (lambda (a b) (and (= (length a) (length b)) (every same? a b) #t)) same? lists))

    ;;; Selectors

    (define (nth who items index)
      (let loop ((rest items) (index index))
        (%check (pair? rest) who "the list is too short" items)
        (if (eq? index 0) (car rest) (loop (cdr rest) (- index 1)))))

    (define (first items) (nth 'first items 0))
    (define (second items) (nth 'second items 1))
    (define (third items) (nth 'third items 2))
    (define (fourth items) (nth 'fourth items 3))
    (define (fifth items) (nth 'fifth items 4))
    (define (sixth items) (nth 'sixth items 5))
    (define (seventh items) (nth 'seventh items 6))
    (define (eighth items) (nth 'eighth items 7))
    (define (ninth items) (nth 'ninth items 8))
    (define (tenth items) (nth 'tenth items 9))

    (define (car+cdr pair) (values (car (%pair 'car+cdr pair)) (cdr pair)))

    ;; These two give the first k elements of a list that has so many.
    (define (copy-first items k)
      (do ((reversed '() (cons (car rest) reversed)) (rest items (cdr rest)) (k k (- k 1)))
          ((eq? k 0) (%reverse-onto reversed '()))))

    (define (keep-first! items k)
      (cond ((eq? k 0) '())
            (else (set-cdr! (list-tail items (- k 1)) '())
                  items)))

    (define (drop items k) (%drop 'drop items k #f))
    (define (take items k) (%drop 'take items k #f) (copy-first items k))
    (define (take! items k) (%drop 'take! items k #f) (keep-first! items k))

    (define (split who front items k)
      (let ((back (%drop who items k #f)))
        (values (front items k) back)))

    (define (split-at items k) (split 'split-at copy-first items k))
    (define (split-at! items k) (split 'split-at! keep-first! items k))

    ;; How many pairs come before the last k.
    (define (all-but who items k)
      (%fold (lambda (count x) (+ count 1)) 0 (%drop who (finite who items) k #f)))

    (define (take-right items k) (list-tail items (all-but 'take-right items k)))
    (define (drop-right items k) (copy-first items (all-but 'drop-right items k)))
    (define (drop-right! items k) (keep-first! items (all-but 'drop-right! items k)))

    (define (last items) (car (%last-pair (%pair 'last (finite 'last items)))))

    ;;; Length, joining, reversing and zipping

    (define (length+ items) (and (not (circular-list? items)) (%length 'length+ items)))

    (define (join who link lists)
      (reduce-right (lambda (items tail) (link (%list who items) tail)) '() (%list who lists)))

    (define (concatenate lists) (join 'concatenate append lists))
    (define (concatenate! lists) (join 'concatenate! append! lists))

    (define (append-reverse items tail) (%reverse-onto (%list 'append-reverse items) tail))

    (define (reverse-onto! items tail)
      (if (null? items)
          tail
          (let ((rest (cdr items)))
            (set-cdr! items tail)
            (reverse-onto! rest items))))

    (define (reverse! items) (reverse-onto! (%list 'reverse! items) '()))
    (define (append-reverse! items tail) (reverse-onto! (%list 'append-reverse! items) tail))

    (define (zip items . others) (%map-lists 'zip list (cons items others) #t))

    (define (unzip who rows width)
      (apply values (list-tabulate width (lambda (index) (%map who (lambda (row) (nth who row index)) rows)))))

    (define (unzip1 rows) (unzip 'unzip1 rows 1))
    (define (unzip2 rows) (unzip 'unzip2 rows 2))
    (define (unzip3 rows) (unzip 'unzip3 rows 3))
    (define (unzip4 rows) (unzip 'unzip4 rows 4))
    (define (unzip5 rows) (unzip 'unzip5 rows 5))

    ;;; Folding, unfolding and mapping

    (define (mapped who procedure items others)
      (if (null? others)
          (%map who procedure (%list who items))
          (%map-lists who procedure (cons items others) #t)))

    (define (true-results who procedure items others)
      (%filter (lambda (x) x) (mapped who procedure items others)))

    (define (count test items . others) (length (true-results 'count test items others)))
    (define (filter-map procedure items . others) (true-results 'filter-map procedure items others))
    (define (map-in-order procedure items . others) (mapped 'map-in-order procedure items others))

    (define (append-map! procedure items . others)
      (join 'append-map! append! (mapped 'append-map! procedure items others)))

    (define (map! procedure items . others)
      (%fold (lambda (rest x) (set-car! rest x) (cdr rest)) items (mapped 'map! procedure items others))
      items)

    ;; `combine` takes the list of the current pairs. It may change them, so their cdrs are taken first.
    (define (fold-pairs who combine result lists)
      (if (%all-pairs? who lists)
          (let ((tails (map cdr lists)))
            (fold-pairs who combine (combine lists result) tails))
          result))

    (define (on-pairs who combine)
      (%procedure who combine)
      (lambda (pairs result) (%apply combine (append pairs (list result)))))

    (define (pair-fold combine result . lists)
      (fold-pairs 'pair-fold (on-pairs 'pair-fold combine) result (some-lists 'pair-fold lists)))

    (define (pair-fold-right combine result . lists)
      (fold (on-pairs 'pair-fold-right combine)
            result
            (fold-pairs 'pair-fold-right cons '() (some-lists 'pair-fold-right lists))))

    (define (pair-for-each procedure . lists)
      (%procedure 'pair-for-each procedure)
      (fold-pairs 'pair-for-each
                  (lambda (pairs result) (%apply procedure pairs) result)
                  (if #f #f)
                  (some-lists 'pair-for-each lists)))

    (define (some-lists who lists)
      (%check (any (lambda (x) (not (circular-list? x))) lists) who "no list ends" lists)
      lists)

    (define (reduce-right combine empty items)
      (reduce (%procedure 'reduce-right combine) empty (reverse (%list 'reduce-right items))))

    ;; Gives `finish` the elements in reverse, and the last seed.
    (define (unfold-onto who stop? element next seed reversed finish)
      (for-each (lambda (x) (%procedure who x)) (list stop? element next))
      (let loop ((seed seed) (reversed reversed))
        (if (stop? seed)
            (finish reversed seed)
            (let ((reversed (cons (element seed) reversed)))
              (loop (next seed) reversed)))))

    (define (unfold stop? element next seed . make-tail)
      (let ((make-tail (%optional 'unfold make-tail (lambda (seed) '()))))
        (unfold-onto 'unfold stop? element next seed '()
                     (lambda (reversed seed) (%reverse-onto reversed (make-tail seed))))))

    (define (unfold-right stop? element next seed . tail)
      (unfold-onto 'unfold-right stop? element next seed (%optional 'unfold-right tail '())
                   (lambda (reversed seed) reversed)))

    ;;; Filtering

    (define (negation who test)
      (%procedure who test)
      (lambda (x) (not (test x))))

    ;; These two give the list of the elements that pass, and the list of the others.
    (define (separate who test items)
      (%procedure who test)
      (let loop ((in '()) (out '()) (rest (%list who items)))
        (cond ((null? rest) (values (reverse in) (reverse out)))
              ((test (car rest)) (loop (cons (car rest) in) out (cdr rest)))
              (else (loop in (cons (car rest) out) (cdr rest))))))

    (define (separate! who test items)
      (%procedure who test)
      (let ((in (list #f)) (out (list #f)))
        (let loop ((last-in in) (last-out out) (rest (%list who items)))
          (cond ((null? rest)
                 (set-cdr! last-in '())
                 (set-cdr! last-out '())
                 (values (cdr in) (cdr out)))
                ((test (car rest)) (set-cdr! last-in rest) (loop rest last-out (cdr rest)))
                (else (set-cdr! last-out rest) (loop last-in rest (cdr rest)))))))

    (define (keep who test items) (%filter test (%list who items)))

    (define (keep! who test items)
      (call-with-values (lambda () (separate! who test items)) (lambda (in out) in)))

    (define (partition test items) (separate 'partition test items))
    (define (partition! test items) (separate! 'partition! test items))
    (define (filter! test items) (keep! 'filter! test items))
    (define (remove! test items) (keep! 'remove! (negation 'remove! test) items))

    ;;; Searching

    (define (tail-where who test items)
      (%procedure who test)
      (let loop ((rest items))
        (cond ((ended? who rest items) #f)
              ((test (car rest)) rest)
              (else (loop (cdr rest))))))

    (define (find-tail test items) (tail-where 'find-tail test items))

    (define (find test items)
      (let ((rest (tail-where 'find test items)))
        (and rest (car rest))))

    (define (drop-while test items)
      (or (tail-where 'drop-while (negation 'drop-while test) items) '()))

    ;; How many elements pass before one fails.
    (define (run-length who test items)
      (%procedure who test)
      (do ((rest items (cdr rest)) (count 0 (+ count 1)))
          ((or (ended? who rest items) (not (test (car rest)))) count)))

    (define (take-while test items) (copy-first items (run-length 'take-while test items)))
    (define (take-while! test items) (keep-first! items (run-length 'take-while! test items)))

    (define (split-after-run who front test items) (split who front items (run-length who test items)))

    (define (span test items) (split-after-run 'span copy-first test items))
    (define (span! test items) (split-after-run 'span! keep-first! test items))
    (define (break test items) (split-after-run 'break copy-first (negation 'break test) items))
    (define (break! test items) (split-after-run 'break! keep-first! (negation 'break! test) items))

    ;; Gives the first result that is true, if `go-on` is #f, or false, if it is #t. The last test is a tail call.
    (define (search who go-on test items others)
      (%procedure who test)
      (if (null? others)
          (let loop ((rest items))
            (cond ((ended? who rest items) go-on)
                  ((null? (cdr rest)) (test (car rest)))
                  (else (let ((result (test (car rest))))
                          (if (eq? (not result) go-on) result (loop (cdr rest)))))))
          (let loop ((lists (cons items others)))
            (cond ((not (%all-pairs? who lists)) go-on)
                  ((memq '() (map cdr lists)) (%apply test (map car lists)))
                  (else (let ((result (%apply test (map car lists))))
                          (if (eq? (not result) go-on) result (loop (map cdr lists)))))))))

    (define (any test items . others) (search 'any #f test items others))
    (define (every test items . others) (search 'every #t test items others))

    (define (list-index test items . others)
      (%procedure 'list-index test)
      (let loop ((lists (cons items others)) (index 0))
        (and (%all-pairs? 'list-index lists)
             (if (%apply test (map car lists)) index (loop (map cdr lists) (+ index 1))))))

    ;;; Deleting

    (define (equivalence who optional) (%procedure who (%optional who optional equal?)))

    (define (without who keep x key items same?)
      (let ((same? (equivalence who same?)))
        (keep who (lambda (element) (not (same? x (key who element)))) items)))

    (define (itself who element) element)
    (define (entry-key who entry) (car (%pair who entry)))

    (define (delete x items . same?) (without 'delete keep x itself items same?))
    (define (delete! x items . same?) (without 'delete! keep! x itself items same?))
    (define (alist-delete key alist . same?) (without 'alist-delete keep key entry-key alist same?))
    (define (alist-delete! key alist . same?) (without 'alist-delete! keep! key entry-key alist same?))

    (define (distinct who items same?)
      (reverse (adjoin (equivalence who same?) '() (%list who items))))

    (define (delete-duplicates items . same?) (distinct 'delete-duplicates items same?))
    (define (delete-duplicates! items . same?) (distinct 'delete-duplicates! items same?))

    ;;; Association lists

    (define (alist-cons key value alist) (cons (cons key value) alist))

    (define (alist-copy alist)
      (map (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry)) (%list 'alist-copy alist)))

    ;;; Lists as sets. The first argument of `same?` comes from the earlier list.

    (define (flip same?) (lambda (a b) (same? b a)))
    (define (in? same? x set) (and (%member #f same? x set) #t))
    (define (subset? same? a b) (or (eq? a b) (every (lambda (x) (in? same? x b)) a)))
    (define (outside same? a b) (%filter (lambda (x) (not (in? same? x b))) a))

    (define (adjoin same? set elements)
      (let ((same? (flip same?)))
        (%fold (lambda (set x) (if (in? same? x set) set (cons x set))) set elements)))

    (define (lset<= same? . sets)
      (neighbours? 'lset<= (lambda (a b) (subset? same? a b)) same? sets))

    (define (lset= same? . sets)
      (neighbours? 'lset= (lambda (a b) (and (subset? same? a b) (subset? (flip same?) b a))) same? sets))

    (define (lset-adjoin same? set . elements)
      (adjoin (%procedure 'lset-adjoin same?) (%list 'lset-adjoin set) elements))

    (define (union who same? sets)
      (check-lists who same? sets)
      (%fold (lambda (a b) (if (or (null? a) (eq? a b)) b (adjoin same? a b))) '() sets))

    (define (exclusive-union who same? sets)
      (check-lists who same? sets)
      (reduce (lambda (b a) (%reverse-onto (outside same? a b) (outside (flip same?) b a))) '() sets))

    ;; Gives `choose` the first set, and a test of whether an element is in any or every other, as `quantifier` says.
    (define (by-membership who choose quantifier same? set others)
      (check-lists who same? others)
      (choose who (lambda (x) (quantifier (lambda (other) (in? same? x other)) others)) set))

    (define (none test sets) (not (any test sets)))

    (define (lset-union same? . sets) (union 'lset-union same? sets))
    (define (lset-union! same? . sets) (union 'lset-union! same? sets))
    (define (lset-xor same? . sets) (exclusive-union 'lset-xor same? sets))
    (define (lset-xor! same? . sets) (exclusive-union 'lset-xor! same? sets))

    ;; The variants with ! leave their first set alone too, since it may share pairs with the others.
    (define (lset-intersection same? set . others) (by-membership 'lset-intersection keep every same? set others))
    (define (lset-intersection! same? set . others) (by-membership 'lset-intersection! keep every same? set others))
    (define (lset-difference same? set . others) (by-membership 'lset-difference keep none same? set others))
    (define (lset-difference! same? set . others) (by-membership 'lset-difference! keep none same? set others))

    (define (lset-diff+intersection same? set . others)
      (by-membership 'lset-diff+intersection separate none same? set others))

    (define (lset-diff+intersection! same? set . others)
      (by-membership 'lset-diff+intersection! separate none same? set others))))

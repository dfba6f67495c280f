;;; R7RS 6.1: an eqv? that tells 0.0 from -0.0, and an equal? that ends even when its arguments are circular.

;; Each number has just one form, so its ribs are compared field by field. Hosts differ in the bits of a NaN.
(define-override (%same-number? a b)
  (cond ((eq? a b) #t)
        ((%nan? a) (%nan? b))
        ((if-feature native-bignums (%bignum? a) #f) (eqv? a b))
        (else (and (##rib? a)
                   (##rib? b)
                   (%same-number? (##field2 a) (##field2 b))
                   (%same-number? (##field0 a) (##field0 b))
                   (%same-number? (##field1 a) (##field1 b))))))

;;; equal? ends on circular data, and takes linear time on shared data, by remembering which objects it has paired up.
;;; They are marked with a class, and the classes of two that are compared are united. Two of one class need no
;;; second look. Remembering is slow, so after each union some steps are free of it. Most data need no more than those.
;;;
;;;   class   [the class that it was united with or #f, the tag of its members, 17]

(define %first-free-steps 1000)
(define %free-steps-for-union 40)

(define-override (equal? a b)
  (cond ((or (%fixnum? a) (symbol? a)) (eq? a b))
        ((if-feature arrays (string? a) #f) (if-feature arrays (and (string? b) (%same-text? a b))))
        (else (let ((free (%alike a b %first-free-steps)))
                (%restore-tags!)
                (and free #t)))))

;; Gives #f if a and b differ, and otherwise the number of free steps that are left.
(define (%alike a b free)
  (cond ((or (eq? a b) (not free)) free)
        ((or (%fixnum? a) (%fixnum? b)) #f)
        (else (let* ((tag (%unmarked-tag a)) (steps (%steps-into a tag)))
                (cond ((not (eq? tag (%unmarked-tag b))) #f)
                      ((not steps) (and (eqv? a b) free))
                      ((< steps free) (%alike-parts a b tag (- free steps)))
                      ((%unite! a b) (%alike-parts a b tag %free-steps-for-union))
                      (else free))))))

(define-integrable (%unmarked-tag x)
  (if (%tagged? (##field2 x) %visit-tag) (##field1 (##field2 x)) (##field2 x)))

;; #f for an object that has no parts to compare.
(define-integrable (%steps-into x tag)
  (cond ((eq? tag 0) 1)
        ((or (eq? tag %string-tag) (eq? tag %vector-tag)) (%size x))
        (else (and (eq? tag %bytevector-tag) (%size (##field0 x))))))

(define-integrable (%alike-parts a b tag free)
  (if (eq? tag 0)
      (%alike (##field1 a) (##field1 b) (%alike (##field0 a) (##field0 b) free))
      (%alike-inside a b tag free)))

(define (%alike-inside a b tag free)
  (and (eq? (##field1 a) (##field1 b)) (%alike (##field0 a) (##field0 b) free)))

;; Gives #f if the two were of one class already.
(define (%unite! a b)
  (let* ((a (%class-of a)) (b (%class-of b)))
    (and (not (eq? a b)) (begin (##field0-set! a b) #t))))

(define (%class-of x)
  (if (%fixnum? (##field2 x))
      (let ((class (##rib #f (##field2 x) %visit-tag)))
        (%mark! x class)
        class)
      (%widest-class (##field2 x))))

;; It shortens the way for the next time.
(define (%widest-class class)
  (cond ((##field0 class)
         (##field0-set! class (%widest-class (##field0 class)))
         (##field0 class))
        (else class)))

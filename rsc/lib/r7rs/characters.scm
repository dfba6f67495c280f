;;; R7RS 6.6: characters.

(define-override (integer->char code)
  (%check (%character-code? (%exact-integer 'integer->char code)) 'integer->char "out of range" code)
  (%make-char code))

(define (char-foldcase char) (%make-char (%folded-code 'char-foldcase char)))

(define (digit-value char) (%decimal-value (%char-code 'digit-value char)))

(define-override (char-numeric? char)
  (%fixnum? (%decimal-value (%char-code 'char-numeric? char))))

(define (%folded-code who char)
  (%foldcase (%char-code who char)))

;; Each of the comparisons takes two or more arguments, which `check` turns into what it compares.
(define-syntax %define-comparisons
  (syntax-rules ()
    ((_ compare check (name before?) ...)
     (begin (define-override (name a b . rest) (compare 'name check before? a b rest)) ...))))

(%define-comparisons %compare-all %char-code
  (char=? %=) (char<? %<) (char>? %>) (char<=? %<=) (char>=? %>=))

(%define-comparisons %compare-all %folded-code
  (char-ci=? %=) (char-ci<? %<) (char-ci>? %>) (char-ci<=? %<=) (char-ci>=? %>=))

(define-integrable (char=? a b) (= (%char-order 'char=? a b) 0))
(define-integrable (char<? a b) (< (%char-order 'char<? a b) 0))
(define-integrable (char>? a b) (> (%char-order 'char>? a b) 0))
(define-integrable (char<=? a b) (<= (%char-order 'char<=? a b) 0))
(define-integrable (char>=? a b) (>= (%char-order 'char>=? a b) 0))

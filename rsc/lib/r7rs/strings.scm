;;; R7RS 6.7: strings.

(define (%codes->chars codes)
  (map (lambda (code) (%make-char code)) codes))

(define-override (string->list string . range)
  (%codes->chars (%range->list 'string->list (%string 'string->list string) range)))

(define-override (string-copy string . range)
  (%copy-range 'string-copy (%string 'string-copy string) range))

(define (string-copy! target at source . range)
  (%copy-into! 'string-copy! %string target at source range))

(define-override (string-fill! string char . range)
  (%fill-range! 'string-fill! (%string 'string-fill! string) (%char-code 'string-fill! char) range))

(define (string->vector string . range)
  (%sequence (%codes->chars (%range->list 'string->vector (%string 'string->vector string) range))
             %vector-tag))

(define (vector->string vector . range)
  (%list->string 'vector->string (%range->list 'vector->string (%vector 'vector->string vector) range)))

(define (%string-chars who string)
  (%codes->chars (%string-codes who string)))

(define (string-map procedure string . strings)
  (%list->string 'string-map (%map-sequences 'string-map %string-chars procedure (cons string strings) #t)))

(define (string-for-each procedure string . strings)
  (%map-sequences 'string-for-each %string-chars procedure (cons string strings) #f))

;;; Case and order

(define (%folded-codes who string)
  (%foldcase-codes (%string-codes who string)))

(define (string-upcase string) (%sequence (%upcase-codes (%string-codes 'string-upcase string)) %string-tag))
(define (string-downcase string) (%sequence (%downcase-codes (%string-codes 'string-downcase string)) %string-tag))
(define (string-foldcase string) (%sequence (%folded-codes 'string-foldcase string) %string-tag))

(define (%compare-strings who check before? a b rest)
  (%compare-all who check (lambda (a b) (before? (%compare-codes a b) 0)) a b rest))

(%define-comparisons %compare-strings %string-codes
  (string=? %=) (string<? %<) (string>? %>) (string<=? %<=) (string>=? %>=))

(%define-comparisons %compare-strings %folded-codes
  (string-ci=? %=) (string-ci<? %<) (string-ci>? %>) (string-ci<=? %<=) (string-ci>=? %>=))

;;; R4RS 6.7: strings.

(define (make-string size . fill)
  (%filled-sequence (%in-range 'make-string size 0 %fixnum-max)
                    (%char-code 'make-string (%optional 'make-string fill #\space))
                    %string-tag))

(define (%list->string who chars)
  (%sequence (%map who (lambda (char) (%char-code who char)) chars) %string-tag))

(define (string . chars) (%list->string 'string chars))
(define (list->string chars) (%list->string 'list->string chars))

(define (string->list string)
  (map (lambda (code) (%make-char code)) (%string-codes 'string->list string)))

(define (string-length string) (%size (%string 'string-length string)))

(define-integrable (string-ref string i) (%make-char (%string-code string i)))

(define (string-set! string i char)
  (%string-code-set! string i (%char-code 'string-set! char)))

(define (substring string start end)
  (%index 'substring end (+ (%size (%string 'substring string)) 1))
  (%index 'substring start (+ end 1))
  (let loop ((rest (list-tail (%cells string) start)) (left (- end start)) (codes '()))
    (if (eq? left 0)
        (%codes->string codes)
        (loop (cdr rest) (- left 1) (cons (car rest) codes)))))

;; Takes the codes last first, as a loop collects them.
(define (%codes->string reversed)
  (%sequence (%reverse-onto reversed '()) %string-tag))

(define (string-append . strings)
  (%sequence (%fold (lambda (tail string) (append (%string-codes 'string-append string) tail))
                    '()
                    (reverse strings))
             %string-tag))

(define (string-copy string)
  (string-append (%string 'string-copy string)))

(define (string-fill! string char)
  (%fill! 'string-fill! (%string 'string-fill! string) (%char-code 'string-fill! char)))

;; Negative, zero or positive, as a comes before, with or after b in the dictionary.
(define (%compare-codes a b)
  (cond ((null? a) (if (null? b) 0 -1))
        ((null? b) 1)
        ((eq? (car a) (car b)) (%compare-codes (cdr a) (cdr b)))
        (else (- (car a) (car b)))))

(define (%string-order who a b)
  (%compare-codes (%string-codes who a) (%string-codes who b)))

(define (%string-ci-order who a b)
  (%compare-codes (map %downcase (%string-codes who a)) (map %downcase (%string-codes who b))))

(define (string=? a b) (= (%string-order 'string=? a b) 0))
(define (string<? a b) (< (%string-order 'string<? a b) 0))
(define (string>? a b) (> (%string-order 'string>? a b) 0))
(define (string<=? a b) (<= (%string-order 'string<=? a b) 0))
(define (string>=? a b) (>= (%string-order 'string>=? a b) 0))

(define (string-ci=? a b) (= (%string-ci-order 'string-ci=? a b) 0))
(define (string-ci<? a b) (< (%string-ci-order 'string-ci<? a b) 0))
(define (string-ci>? a b) (> (%string-ci-order 'string-ci>? a b) 0))
(define (string-ci<=? a b) (<= (%string-ci-order 'string-ci<=? a b) 0))
(define (string-ci>=? a b) (>= (%string-ci-order 'string-ci>=? a b) 0))

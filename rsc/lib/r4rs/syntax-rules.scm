;;; syntax-rules, for eval, with all that R7RS 4.3.2 allows in patterns and templates.
;;;
;;; Matching gives a list of (variable depth . value). The depth counts the ellipses that follow
;;; the variable in the pattern. At depth 0 the value is a form. Deeper, it is a column, which all the
;;; variables under that ellipsis share: a list whose one element is the list of each repeat's matches.
;;;
;;; Which identifiers are ellipses is settled when the macro is defined: `ellipses` is the list of them.

;; (syntax-rules [ellipsis] (literal ...) (pattern template) ...)
(define (%syntax-rules transformer macro-scope)
  (let* ((named? (and (pair? (cdr transformer)) (%identifier? (cadr transformer))))
         (operands (if named? (cddr transformer) (cdr transformer))))
    (if (not (%fits? '((symbol? . *) ((_ . _) _) . *) operands)) (%bad-syntax transformer))
    (let* ((literals (car operands))
           (rules (cdr operands))
           (identifiers (%filter (lambda (x) (not (memq x literals)))
                                 (map car (%identifier-depths rules 0 '() '()))))
           (ellipses (%auxiliaries (if named? (cadr transformer) '...) named? identifiers macro-scope))
           (wildcards (%auxiliaries '_ #f identifiers macro-scope)))
      (for-each (lambda (rule) (%check-pattern (car rule) ellipses (append wildcards literals))) rules)
      (%make-macro
       (lambda (form scope)
         (let try ((rules rules))
           (if (null? rules)
               (%syntax-error (%text "bad syntax, no rule matches") form)
               (let ((matches (%match (cdr (car (car rules))) (cdr form) literals ellipses macro-scope scope)))
                 (if matches
                     (%instantiate (cadr (car rules))
                                   (%filter (lambda (match) (not (memq (car match) wildcards))) matches)
                                   ellipses macro-scope)
                     (try (cdr rules)))))))))))

;; The distinct identifiers that are this very one if `exactly?`, or else have its name and no local binding.
(define (%auxiliaries name exactly? identifiers scope)
  (%fold (lambda (found x)
           (if (and (not (memq x found))
                    (if exactly?
                        (eq? x name)
                        (and (eq? (%strip x) name) (not (%variable? (%lookup x scope))))))
               (cons x found)
               found))
         '()
         identifiers))

;; How many ellipses follow the first element of a pair.
(define (%repeats pair ellipses)
  (if (and (pair? (cdr pair)) (memq (cadr pair) ellipses))
      (+ (%repeats (cdr pair) ellipses) 1)
      0))

;; In (... template), an ellipsis is a name like any other.
(define (%escape? pair ellipses)
  (and (memq (car pair) ellipses) (%fits? '(_ _) pair)))

;; Adds (identifier . depth) to `found` for each identifier in a pattern or a template.
(define (%identifier-depths x depth ellipses found)
  (cond ((vector? x) (%identifier-depths (%cells x) depth ellipses found))
        ((not (pair? x)) (if (%identifier? x) (cons (cons x depth) found) found))
        ((%escape? x ellipses) (%identifier-depths (cadr x) depth '() found))
        (else (let ((repeats (%repeats x ellipses)))
                (%identifier-depths (car x) (+ depth repeats) ellipses
                                    (%identifier-depths (list-tail (cdr x) repeats) depth ellipses found))))))

;;; Patterns

;; A list may have one ellipsis, after an element, and a variable may stand once.
(define (%check-pattern pattern ellipses not-variables)
  (let check ((x (cdr pattern)) (repeated? #f) (variables '()))
    (cond ((vector? x) (check (%cells x) #f variables))
          ((pair? x)
           (let ((here? (and (not repeated?) (> (%repeats x ellipses) 0))))
             (check (if here? (cddr x) (cdr x)) (or here? repeated?) (check (car x) #f variables))))
          ((memq x ellipses) (%syntax-error (%text "bad syntax, misplaced ellipsis in") pattern))
          ((memq x variables) (%syntax-error (%text "bad syntax, bound twice") x))
          ((and (%identifier? x) (not (memq x not-variables))) (cons x variables))
          (else variables))))

(define-integrable (%same-meaning? a b) (eq? a b))

(define (%pair-count x)
  (%fold (lambda (count element) (+ count 1)) 0 x))

(define (%match pattern form literals ellipses macro-scope scope)
  ;; Adds to the matches so far, or gives #f.
  (define (match pattern form matches)
    (cond ((not matches) #f)
          ((memq pattern literals)
           (and (%same-meaning? (%lookup form scope) (%lookup pattern macro-scope)) matches))
          ((%identifier? pattern) (cons (cons pattern (cons 0 form)) matches))
          ((vector? pattern) (and (vector? form) (match (%cells pattern) (%cells form) matches)))
          ((not (pair? pattern)) (and (equal? pattern form) matches))
          ((> (%repeats pattern ellipses) 0)
           (match-repeated pattern form (- (%pair-count form) (%pair-count (cddr pattern))) '() matches))
          (else (and (pair? form)
                     (match (cdr pattern) (cdr form) (match (car pattern) (car form) matches))))))
  ;; The ellipsis takes `count` forms: all that the rest of the pattern has no need of.
  (define (match-repeated pattern form count repeats matches)
    (if (> count 0)
        (let ((repeat (match (car pattern) (car form) '())))
          (and repeat (match-repeated pattern (cdr form) (- count 1) (cons repeat repeats) matches)))
        (match (cddr pattern) form (gather (car pattern) (list (reverse repeats)) matches))))
  (define (gather pattern column matches)
    (%fold (lambda (matches entry)
             (if (memq (car entry) literals)
                 matches
                 (cons (cons (car entry) (cons (cdr entry) column)) matches)))
           matches
           (%identifier-depths pattern 1 ellipses '())))
  (match pattern form '()))

;;; Templates

(define (%instantiate template matches ellipses macro-scope)
  (define aliases '())
  (define (rename identifier)
    (if (not (assq identifier aliases))
        (set! aliases (cons (cons identifier (%make-alias identifier macro-scope)) aliases)))
    (cdr (assq identifier aliases)))
  (define (mismatch)
    (%syntax-error (%text "bad syntax, ellipsis does not match") template))
  (define (build x matches ellipses)
    (cond ((assq x matches) => (lambda (match) (if (eq? (cadr match) 0) (cddr match) (mismatch))))
          ((memq x ellipses) (mismatch))
          ((%identifier? x) (rename x))
          ((vector? x) (list->vector (build-list (%cells x) matches ellipses)))
          ((not (pair? x)) x)
          ((%escape? x ellipses) (build (cadr x) matches '()))
          (else (build-list x matches ellipses))))
  (define (build-list x matches ellipses)
    (if (pair? x)
        (let ((repeats (%repeats x ellipses)))
          (append (build-repeated (car x) repeats matches ellipses)
                  (build-list (list-tail (cdr x) repeats) matches ellipses)))
        (build x matches ellipses)))
  ;; The columns that an ellipsis steps through, with `inner` more between it and x. A variable of depth n
  ;; goes with the n ellipses nearest to it. But with the pattern ((a b ...) ...), the a of ((a b) ...) ...
  ;; waits for the outer one, since the column of b lies inside its own.
  (define (columns-for x inner matches)
    (define (columns use compare)
      (map cddr (%filter (lambda (match) (and (eq? (car match) (car use)) (compare (- (cadr match) 1) (cdr use))))
                         matches)))
    (let* ((uses (%identifier-depths x inner ellipses '()))
           (outer (%append-map (lambda (use) (columns use >)) uses)))
      (%append-map (lambda (use)
                     (let ((own (columns use eq?)))
                       (if (or (null? own) (memq (car own) outer)) '() (car own))))
                   uses)))
  ;; The list of forms that x gives under so many ellipses.
  (define (build-repeated x repeats matches ellipses)
    (if (eq? repeats 0)
        (list (build x matches ellipses))
        (let* ((inner (- repeats 1))
               (columns (columns-for x inner matches)))
          (if (or (null? columns) (not (%apply = (map length (cons (car columns) columns)))))
              (mismatch))
          (%append-map (lambda (row) (build-repeated x inner (append (%apply append row) matches) ellipses))
                       (%map-lists #f list columns #t)))))
  (build template matches ellipses))

;;; The SRFI libraries, for eval. Each is a file of srfi/, which the compiler imports like any other library.
;;;
;;; A program with eval carries the text of a library, and evaluates it at the first import. It carries (srfi 1)
;;; if the feature `srfi-1` is on, or `srfi`, which stands for them all.

(##include-once (ribbit "r7rs/threads"))

;; A row has a library's feature, and the procedures that it takes from (ribbit). The compiler needs neither.
(define-syntax %define-srfis
  (syntax-rules ()
    ((_ (feature helper ...) ...)
     (begin
       (define (%srfi-features)
         (%filter (lambda (name) name) (list (if-feature (or (not eval) srfi feature) 'feature #f) ...)))
       ;; (text helpers' names . their values), or #f.
       (define (%srfi-source name)
         (or (if-feature (or srfi feature)
                         (and (eq? name 'feature) (cons (%srfi-text feature) (%with-names helper ...)))
                         #f)
             ...))))))

(%define-srfis
 (srfi-0)
 (srfi-1 %all-pairs? %apply %check-end %drop %filter %fixnum-max %fold %in-range %length %map %map-lists %member
         %optional %pair %procedure %reverse-onto)
 (srfi-2)
 (srfi-6)
 (srfi-8)
 (srfi-9)
 (srfi-11)
 (srfi-16)
 (srfi-18 %start-preempting! %preempt-eval! %suspend %stack-base %new-context %in-callback? %now %wait-until
          %milliseconds->seconds %make-error %error-of-kind? %handlers %report %optional %procedure)
 (srfi-23)
 (srfi-26)
 (srfi-27 %exact-integer %optional %time-for-seed)
 (srfi-39 %optional %procedure %settable-parameter)
 (srfi-41 %apply %input-port %length %number %optional %pair %procedure)
 (srfi-46)
 (srfi-62)
 (srfi-64 %exact-integer %filter %optional %procedure %settable-parameter %string)
 (srfi-69 %cells %equal-hash %eqv-hash %filter %fixnum-max %fold %length %no-value %optional %pair %procedure
          %push-all %string %takes-one-argument?)
 (srfi-95 %fold %length %map %optional %procedure %reverse-onto)
 (srfi-98)
 (srfi-133 %apply %fixnum-max %fold %in-range %index %length %map %optional %procedure %vector)
 (srfi-151 %exact-integer %fold %length %optional %procedure %vector
           arithmetic-shift bit-count bitwise-and bitwise-ior bitwise-not bitwise-xor integer-length))

;; This VM fetches a text when it is wanted, so it costs nothing to have them all.
(cond-expand
 ((primitive %library-text) (use-feature srfi))
 (else))

;; Where room counts, a REPL has only the short ones.
(define-override (repl)
  (use-feature srfi-0 srfi-2 srfi-6 srfi-8 srfi-9 srfi-11 srfi-16 srfi-23 srfi-26 srfi-39 srfi-46 srfi-62 srfi-98)
  (cond-expand
   ((host hack) #f)
   (else (if-feature minify #f (use-feature srfi))))
  (%r4rs/repl))

;; The feature of a library that this program carries, or #f.
(define (%carried-srfi name)
  (and (%fits? '(_ _) name)
       (eq? (car name) 'srfi)
       (%fixnum? (cadr name))
       (let ((feature (string->symbol (string-append "srfi-" (number->string (cadr name))))))
         (and (memq feature (%srfi-features)) feature))))

(define (%not-found name)
  (if (if-feature srfi #f (eq? (car name) 'srfi))
      (%text "library not found, or left out for want of -f+ srfi")
      (%text "library not found")))

;; While a library is being defined, what (ribbit) exports to it.
(define %helpers-key (cons #f #f))

(define (%load-srfi! feature)
  (define (binding name value) (cons name (%make-cell value name)))
  ;; It is a macro in compiled code.
  (define (check holds? who message . irritants)
    (if (not holds?) (%raise who message #t irritants)))
  (let* ((source (%srfi-source feature))
         (helpers (map binding (cons '%check (cadr source)) (cons check (cddr source))))
         (form (%keeping-place (lambda () (read (open-input-string (%text->string (car source))))))))
    (%parameterize (list (cons %helpers-key helpers))
                   (lambda () (%define-library! (cadr form) (cddr form))))))

;;; R7RS 4.1.7, 4.2.1 and 5.6, for eval: libraries, and the forms that choose or fetch source text.

;; (name . list of (exported symbol . cell)) for each library that has been defined.
(define %libraries '())

;;; Finding files

;; In the dynamic environment, the name of the file that is being loaded.
(define %file-key (cons #f #f))

(define-override (%current-file) (%dynamic-value %file-key ""))

;; Where else `import` looks: that is the folder of the first file loaded, and then these.
(define %import-paths-key (cons #f #f))
(define %import-paths '(""))

(define (%add-import-path! folder)
  (set! %import-paths (append %import-paths (list (string-append folder "/")))))

(define (%in-folder-of path thunk)
  (let ((folder (%folder-of path)))
    (%parameterize (list (cons %file-key path)
                         (cons %import-paths-key
                               (%dynamic-value %import-paths-key (cons folder %import-paths))))
                   thunk)))

;; The file that has the library (a b), which is a/b.sld in one of the folders, or #f.
(define (%library-file name)
  (define (part->string part)
    (cond ((symbol? part) (%symbol-name part))
          ((number? part) (number->string part))
          (else (%bad-syntax name))))
  (if (not (%fits? '(_ _ . *) name)) (%bad-syntax name))
  (let ((path (%fold (lambda (path part) (string-append path "/" (part->string part)))
                     (part->string (car name))
                     (cdr name))))
    (%fold (lambda (found folder)
             (let ((file (string-append folder path ".sld")))
               (or found (and (file-exists? file) file))))
           #f
           (%dynamic-value %import-paths-key %import-paths))))

(define (%read-file who path fold?)
  (%call-with-source who path
                     (lambda (port)
                       (%add-property! port 'fold fold?)
                       (let loop ((forms '()))
                         (let ((form (read port)))
                           (if (eof-object? form) (%reverse-onto forms '()) (loop (cons form forms))))))))

(define (%included-forms who names)
  (%append-map (lambda (name)
                 (if (not (string? name)) (%bad-syntax (cons who names)))
                 (%read-file who (%beside-current-file name) (eq? who 'include-ci)))
               names))

;;; cond-expand

(define (%any? test list)
  (and (%member #f (lambda (ignored x) (test x)) #f list) #t))

(define (%requirement-holds? requirement)
  (define (fails? requirement) (not (%requirement-holds? requirement)))
  (cond ((symbol? requirement) (or (eq? requirement 'else) (memq requirement (%all-features))))
        ((not (%fits? '(symbol? _ . *) requirement)) (%bad-syntax requirement))
        ((eq? (car requirement) 'and) (not (%any? fails? (cdr requirement))))
        ((eq? (car requirement) 'or) (%any? %requirement-holds? (cdr requirement)))
        ((not (%fits? '(_ _) requirement)) (%bad-syntax requirement))
        ((eq? (car requirement) 'not) (fails? (cadr requirement)))
        ((eq? (car requirement) 'library)
         (or (%known-exports (cadr requirement)) (%library-file (cadr requirement)) (%carried-srfi (cadr requirement))))
        (else (%bad-syntax requirement))))

(define (%chosen-forms clauses)
  (cond ((null? clauses) '())
        ((not (%fits? '(_ _ . *) (car clauses))) (%bad-syntax (car clauses)))
        ((%requirement-holds? (%strip (car (car clauses)))) (cdr (car clauses)))
        (else (%chosen-forms (cdr clauses)))))

;;; import

(define (%known-exports name)
  (cond ((assoc name %libraries) => cdr)
        ((assoc name %standard-libraries)
         => (lambda (library)
              (map (lambda (symbol) (assq symbol (%definitions %standard))) (cdr library))))
        ((equal? name '(ribbit)) (%dynamic-value %helpers-key #f))
        (else #f)))

;; A library that imports itself finds its own file in the dynamic environment.
(define %loading-key (cons #f #f))

(define (%library-exports name)
  (or (%known-exports name)
      (let ((file (%library-file name))
            (loading (%dynamic-value %loading-key '())))
        (%check (not (member name loading)) 'import "library imports itself" name)
        (cond (file (%parameterize (list (cons %loading-key (cons name loading)))
                                   (lambda () (%load-file file %interaction))))
              ((%carried-srfi name) => %load-srfi!))
        (or (%known-exports name) (%error 'import (%not-found name) name)))))

;; The list of (symbol . cell) that an import set stands for.
(define (%import-set set)
  (if (and (%fits? '(symbol? (_ . _) _ . *) set) (memq (car set) '(only except prefix rename)))
      (let ((bindings (%import-set (cadr set))) (operands (cddr set)))
        (define (find name)
          (or (assq name bindings) (%error 'import (%text "not exported") name (cadr set))))
        (define (rename-all new-name)
          (map (lambda (binding) (cons (new-name (car binding)) (cdr binding))) bindings))
        (cond ((eq? (car set) 'only) (map find operands))
              ((eq? (car set) 'except)
               (let ((unwanted (map find operands)))
                 (%filter (lambda (binding) (not (memq binding unwanted))) bindings)))
              ((and (eq? (car set) 'prefix) (%fits? '(symbol?) operands))
               (rename-all (lambda (name)
                             (%intern (append (%cells (%symbol-name (car operands)))
                                              (%cells (%symbol-name name)))))))
              ((and (eq? (car set) 'rename) (%fits? '((symbol? symbol?) . *) operands))
               (for-each find (map car operands))
               (rename-all (lambda (name) (cond ((assq name operands) => cadr) (else name)))))
              (else (%bad-syntax set))))
      (%library-exports set)))

(define (%import-all! sets environment)
  (for-each (lambda (binding) (%import! binding environment)) (%append-map %import-set sets)))

;; A library's variables are in no symbols, so the name of one is found among the exports.
(define-override (%wrong-argument-count procedure count)
  (define (exported-name)
    (let ((exports (%member #f (lambda (procedure export) (eq? (%global-value (cdr export)) procedure))
                            procedure (%append-map cdr %libraries))))
      (and exports (car (car exports)))))
  (%error (or (%procedure-name procedure) (if-feature eval (exported-name) #f) 'lambda)
          (%text "wrong number of arguments")
          count))

;;; define-library

;; Gives the declarations as only export, import and begin.
(define (%plain-declarations declarations)
  (%append-map
   (lambda (declaration)
     (let ((kind (and (%fits? '(symbol? _ . *) declaration) (car declaration))))
       (cond ((memq kind '(export import begin)) (list declaration))
             ((memq kind '(include include-ci)) (list (cons 'begin (%included-forms kind (cdr declaration)))))
             ((eq? kind 'include-library-declarations)
              (%plain-declarations (%included-forms kind (cdr declaration))))
             ((eq? kind 'cond-expand) (%plain-declarations (%chosen-forms (cdr declaration))))
             (else (%bad-syntax declaration)))))
   declarations))

(define (%define-library! name declarations)
  (let ((environment (%make-environment '()))
        (declarations (%plain-declarations declarations)))
    (define (operands kind)
      (%append-map (lambda (declaration) (if (eq? (car declaration) kind) (cdr declaration) '()))
                   declarations))
    (define (export inside outside)
      (let ((cell (%cell-of inside environment)))
        (%check (not (%unbound? cell)) 'export "not defined" inside)
        (cons outside cell)))
    (%import-all! (operands 'import) environment)
    (%eval-all (operands 'begin) environment)
    (let ((exports (map (lambda (item)
                          (cond ((symbol? item) (export item item))
                                ((and (%fits? '(_ symbol? symbol?) item) (eq? (car item) 'rename))
                                 (export (cadr item) (caddr item)))
                                (else (%bad-syntax item))))
                        (operands 'export))))
      (set! %libraries (cons (cons name exports) %libraries)))))

;;; Where in its file each list of source text starts, so that a mistake in a library or in an included file
;;; is blamed on its own line. The reader has long gone past it by then, perhaps into other files.

;; (list file . line) for each list of the forms that are being evaluated.
(define %places '())

;; After the thunk, the reader is back where it was.
(define (%keeping-place thunk)
  (let* ((file %last-file) (line %last-line) (result (thunk)))
    (set! %last-file file)
    (set! %last-line line)
    result))

;; Calls the procedure with a port that notes places.
(define (%call-with-source who name procedure)
  (%keeping-place (lambda () (%call-with-port (%add-property! (%open-input-file who name) 'source #t) procedure))))

(define-override (%read-list closer)
  (if (if-feature eval (%port-property %source 'source) #f)
      (let* ((place (cons %last-file %last-line))
             (list (%r4rs/%read-list closer)))
        (if (pair? list) (set! %places (cons (cons list place) %places)))
        list)
      (%r4rs/%read-list closer)))

;; The expander keeps the innermost list that it has come to, for a mistake that is no list of the source.
(define %innermost-form #f)

(define-override (%operands keyword form)
  (set! %innermost-form form)
  (%r4rs/%operands keyword form))

(define-override (%syntax-error message form)
  (let ((noted (or (assq form %places) (assq %innermost-form %places))))
    (cond (noted (set! %last-file (cadr noted))
                 (set! %last-line (cddr noted))))
    (%r4rs/%syntax-error message form)))

;;; Loads a definition of the on-demand library from the disk, when eval's code finds its name unbound.
;;;
;;; The user may have redefined any name by then, or may do so later. So the definition is expanded in a
;;; scope of its own, where a keyword is the built-in one, and any other name is a private twin of its
;;; symbol, which holds the value from boot. A twin with no value comes back here when it is used.

;; Gives #f if no built-in file defines the symbol.
(define (%load-built-in symbol)
  (let ((handle (%open-built-in symbol)))
    (and handle
         (let* ((definition (%call-with-port (%handle->input-port handle) read))
                (name (if (pair? (cadr definition)) (car (cadr definition)) (cadr definition)))
                (form (list 'let '() definition name)))
           (##field0-set! symbol (%execute (%expand form (list (%add-twins form '())))))
           #t))))

;; Names that start with % are private already, and what they hold must be shared.
(define (%add-twins x frame)
  (cond ((pair? x) (%add-twins (cdr x) (%add-twins (car x) frame)))
        ((or (not (symbol? x))
             (eq? x 'else)
             (assq x frame)
             (eq? (car (%cells (%symbol-name x))) (%code #\%)))
         frame)
        (else (let ((value (%value-at-boot x)))
                (cons (cons x (if (%keyword? value) value (##rib value (##field1 x) %symbol-tag))) frame)))))

(define (%value-at-boot symbol)
  (let ((index (##- symbol (%address "HEAP"))))
    (if (and (>= index 0) (< index (%address "SYMBOL_COUNT")))
        (%value-at (##+ (%address "symbol_images") (+ index index)))
        (%host-constant unbound))))

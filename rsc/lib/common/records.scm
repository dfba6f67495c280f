;;; R7RS 5.5: what define-record-type expands to.
;;;
;;;   record        [vector of fields, record type, 12]
;;;   record type   [name, field names, 13]

(define (%make-record-type name fields constructor)
  (use-feature records)
  (if (pair? constructor)
      (for-each (lambda (field) (%check (memq field fields) name "no such field" field))
                (cdr constructor)))
  (##rib name fields %record-type-tag))

(define (%make-record type fields)
  (##rib (%sequence fields %vector-tag) type %record-tag))

(define (%record-of? type x)
  (and (%tagged? x %record-tag) (eq? (##field1 x) type)))

(define-integrable (%record-fields who type x)
  (if (and (%tagged? x %record-tag) (eq? (##field1 x) type))
      (##field0 x)
      (%wrong-record who type x)))

(define (%wrong-record who type x)
  (%raise who (string-append (%text->string (%text "not a ")) (%record-type-name type)) #t (list x)))

(define (%record-accessor who type index)
  (lambda (record) (vector-ref (%record-fields who type record) index)))

(define (%record-modifier who type index)
  (lambda (record value) (vector-set! (%record-fields who type record) index value)))

;; Without the angle brackets that it has by convention.
(define (%record-type-name type)
  (%codes->string
   (%fold (lambda (codes code)
            (if (or (eq? code (%code #\<)) (eq? code (%code #\>))) codes (cons code codes)))
          '()
          (%cells (%symbol-name (##field0 type))))))

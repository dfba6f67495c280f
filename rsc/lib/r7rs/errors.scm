;;; R7RS 6.11: the kinds of error.

(define (%error-of-kind kind who message irritant)
  (%raise-error kind (list who (%text->string message) #t irritant)))

(define-integrable (%file-error who message name) (%error-of-kind 'file who message name))

;; An error object that is not raised yet.
(define (%make-error kind who message irritants)
  (##rib (cons who (cons message (cons #t irritants))) kind %error-object-tag))

(define-integrable (%error-of-kind? kind x) (and (error-object? x) (eq? (##field1 x) kind)))

(define (file-error? x) (%error-of-kind? 'file x))
(define (read-error? x) (%error-of-kind? 'read x))

;;; These two can strike in the middle of anything.

(define-override (%out-of-memory)
  (%restore-tags!)
  (%r4rs/%out-of-memory))

(define-override (%interrupted)
  (%restore-tags!)
  (%abandon-threads!)
  (%r4rs/%interrupted))

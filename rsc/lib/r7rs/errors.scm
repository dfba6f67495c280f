;;; R7RS 6.11: the kinds of error.

(define (%error-of-kind kind who message irritant)
  (%raise-error kind (list who (%text->string message) #t irritant)))

(define-integrable (%file-error who message name) (%error-of-kind 'file who message name))

(define (file-error? x) (and (error-object? x) (eq? (##field1 x) 'file)))
(define (read-error? x) (and (error-object? x) (eq? (##field1 x) 'read)))

;;; These two can strike in the middle of anything.

(define-override (%out-of-memory)
  (%restore-tags!)
  (%r4rs/%out-of-memory))

(define-override (%interrupted)
  (%restore-tags!)
  (%r4rs/%interrupted))

;;; The errors that the Hack VM and its devices can report, for the small libraries.

(define (%error who text . values)
  (%apply error (cons (%text->string text) values)))

(define (%not-a-procedure x)
  (error "not a procedure:" x))

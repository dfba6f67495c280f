;;; In place of r4rs/checks: each check is a macro that leaves only the value it would have given.

(define-syntax %define-check
  (syntax-rules ()
    ((_ (name . parameters) value)
     (define-syntax name
       (syntax-rules ()
         ((_ . parameters) value))))))

(define-syntax %check
  (syntax-rules ()
    ((_ . arguments) (%no-value))))

(%define-check (%check-end who end list) (%no-value))
(%define-check (%check-division who dividend divisor) (%no-value))

(%define-check (%pair who x) x)
(%define-check (%number who x) x)
(%define-check (%real who x) x)
(%define-check (%integer who x) x)
(%define-check (%symbol who x) x)
(%define-check (%string who x) x)
(%define-check (%vector who x) x)
(%define-check (%procedure who x) x)
(%define-check (%mutable who x) x)
(%define-check (%in-range who n low high) n)
(%define-check (%index who i limit) i)

(%define-check (%char-code who x) (##field0 x))
(%define-check (%string-codes who x) (%cells x))
(%define-check (%optional who rest default) (if (pair? rest) (car rest) default))

;; This one stays, since no integer would be a right answer.
(%define-check (%only-integers who . values) (error "only integers exist:" who))

;;; R4RS 6.9: control features.

(define (apply procedure first . rest)
  (let ((reversed (%reverse-onto rest (list first))))
    (%length 'apply (car reversed))
    (%apply (%procedure 'apply procedure) (%reverse-onto (cdr reversed) (car reversed)))))

;; From left to right. No pair is changed, so a continuation may come back into it.
(define (%map who procedure list)
  (%procedure who procedure)
  (let loop ((results '()) (rest list))
    (cond ((pair? rest) (loop (cons (procedure (car rest)) results) (cdr rest)))
          (else (%check-end who rest list)
                (%reverse-onto results '())))))

(define (%for-each procedure list)
  (%procedure 'for-each procedure)
  (let loop ((rest list))
    (cond ((pair? rest) (procedure (car rest)) (loop (cdr rest)))
          (else (%check-end 'for-each rest list)))))

;; Walks several lists in step, to the end of the shortest. Gives the results, if it keeps them.
(define (%map-lists who procedure lists keep?)
  (%procedure who procedure)
  (let loop ((lists lists) (results '()))
    (cond ((%all-pairs? who lists)
           (let ((result (%apply procedure (map car lists))))
             (loop (map cdr lists) (if keep? (cons result results) results))))
          (keep? (%reverse-onto results '())))))

(define (%all-pairs? who lists)
  (cond ((null? lists) #t)
        ((pair? (car lists)) (%all-pairs? who (cdr lists)))
        (else (%check-end who (car lists) (car lists)) #f)))

(define (map procedure list . lists)
  (if (null? lists)
      (map procedure list)
      (%map-lists 'map procedure (cons list lists) #t)))
(define-integrable (map procedure list) (%map 'map procedure list))

(define (for-each procedure list . lists)
  (if (null? lists)
      (for-each procedure list)
      (%map-lists 'for-each procedure (cons list lists) #f)))
(define-integrable (for-each procedure list) (%for-each procedure list))

;; Only a program that has dynamic-wind, handlers or multiple values pays for them here.
(define (call-with-current-continuation receiver)
  (let ((receiver (%procedure 'call-with-current-continuation receiver)))
    (%call/cc (if-feature dynamic-state (%keeping-dynamic-state receiver) receiver))))

(define call/cc call-with-current-continuation)

;;;   promise   [value, the thunk or #f once it is forced, 29]

(define (%make-promise thunk)
  (##rib #f thunk %promise-tag))

;; The thunk may force its own promise, and then the first value to arrive stays.
(define (force promise)
  (%check (%tagged? promise %promise-tag) 'force "not a promise" promise)
  (if (##field1 promise)
      (let ((value ((##field1 promise))))
        (if (##field1 promise)
            (begin (##field0-set! promise value)
                   (##field1-set! promise #f)))))
  (##field0 promise))

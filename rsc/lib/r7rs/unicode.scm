;;; R7RS 6.6 and 6.7: the case and the classes of characters beyond ASCII.

;; A table of ranges lists the sizes of the stretches that are outside and inside it, by turns.
(define (%in-ranges? code sizes)
  (let loop ((code code) (sizes sizes) (inside? #f))
    (if (and (pair? sizes) (>= code (car sizes)))
        (loop (- code (car sizes)) (cdr sizes) (not inside?))
        inside?)))

;; A table of cases lists runs of four numbers: the distance from the start of the run before,
;; the number of capitals, the step between them, and what to add for the small letter.
(define (%change-case code up? runs)
  (let loop ((start 0) (runs runs))
    (if (null? runs)
        code
        (let* ((start (+ start (car runs)))
               (count (cadr runs))
               (step (car (cddr runs)))
               (shift (cadr (cddr runs)))
               (offset (- code (if up? (+ start shift) start))))
          (if (and (>= offset 0) (< offset (* count step)) (eq? (remainder offset step) 0))
              (if up? (- code shift) (+ code shift))
              (loop start (cddr (cddr runs))))))))

;; `exceptions` are the characters whose partner maps back to another.
(define (%map-case code up? exceptions)
  (let ((exception (assq code exceptions)))
    (if exception (cdr exception) (%change-case code up? %case-runs))))

(define-override (%upcase code)
  (cond ((>= code #x80) (%map-case code #t %one-way-capitals))
        ((%lower-case? code) (- code %case-distance))
        (else code)))

(define-override (%downcase code)
  (cond ((>= code #x80) (%map-case code #f %one-way-small-letters))
        ((%upper-case? code) (+ code %case-distance))
        (else code)))

(define %dotted-capital-i #x130)
(define %dotless-small-i #x131)
(define %combining-dot #x307)
(define %capital-sigma #x3A3)
(define %final-sigma #x3C2)

;; Turkish's two extra i's fold to themselves.
(define (%foldcase code)
  (if (or (eq? code %dotted-capital-i) (eq? code %dotless-small-i))
      code
      (%downcase (%upcase code))))

(define (%capital? code)
  (not (eq? (%downcase code) code)))

(define (%small? code)
  (or (not (eq? (%upcase code) code)) (pair? (assq code %long-capitals))))

(define-override (char-upper-case? char) (%capital? (%char-code 'char-upper-case? char)))
(define-override (char-lower-case? char) (%small? (%char-code 'char-lower-case? char)))

(define-override (char-alphabetic? char)
  (%in-ranges? (%char-code 'char-alphabetic? char) %alphabetic-ranges))

(define-override (char-whitespace? char)
  (%in-ranges? (%char-code 'char-whitespace? char) %whitespace-ranges))

;; Each script's ten digits are in a row, and the table has the distances between the zeros.
(define (%decimal-value code)
  (let loop ((code code) (distances %zero-distances))
    (and (pair? distances)
         (let ((value (- code (car distances))))
           (and (>= value 0)
                (if (< value 10) value (loop value (cdr distances))))))))

;;; In a string, one letter may become several, and a sigma depends on its neighbours.

;; `convert` takes the code before, or 0, and the list from the code itself on. It gives a list.
(define (%convert-codes convert codes)
  (let loop ((before 0) (codes codes) (converted '()))
    (if (null? codes)
        (%reverse-onto converted '())
        (loop (car codes) (cdr codes) (%reverse-onto (convert before codes) converted)))))

(define (%upcase-codes codes)
  (%convert-codes (lambda (before codes)
                    (let ((long (assq (car codes) %long-capitals)))
                      (if long (cdr long) (list (%upcase (car codes))))))
                  codes))

(define (%downcase-codes codes)
  (define (cased? code) (or (%capital? code) (%small? code)))
  (%convert-codes (lambda (before codes)
                    (let ((code (car codes)) (after (cdr codes)))
                      (cond ((eq? code %dotted-capital-i) (list (%code #\i) %combining-dot))
                            ((and (eq? code %capital-sigma)
                                  (cased? before)
                                  (not (and (pair? after) (cased? (car after)))))
                             (list %final-sigma))
                            (else (list (%downcase code))))))
                  codes))

;; Down first, so that the capital sharp s ends as "ss" too. ASCII needs no such search of the tables.
(define (%foldcase-codes codes)
  (%convert-codes (lambda (before codes)
                    (if (or (< (car codes) #x80) (eq? (car codes) %dotless-small-i))
                        (list (%downcase (car codes)))
                        (map %foldcase (%upcase-codes (%downcase-codes (list (car codes)))))))
                  codes))

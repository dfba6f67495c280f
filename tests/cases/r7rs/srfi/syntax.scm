;;; SRFI 2, 8 and 26, and those that R7RS has under its own names.
(import (except (scheme base) define-record-type let-values let*-values make-parameter parameterize
                open-input-string open-output-string get-output-string)
        (scheme write) (srfi 2) (srfi 6) (srfi 8) (srfi 9) (srfi 11) (srfi 16) (srfi 26) (srfi 39) (srfi 98))
(define (show . values) (write values) (newline))

(show (and-let* ()) (and-let* () 1 2) (and-let* ((x 1))) (and-let* ((x #f))) (and-let* ((2) (x 1))))
;=> (#t 2 1 #f 1)
(show (let ((x 1)) (and-let* (x ((positive? x)) (x (+ x 1)) (x (+ x 1))) (+ x 1))))
;=> (4)
(show (let ((x #f)) (and-let* (x ((car x))) 1)) (let ((x 1)) (and-let* (((begin x)) x))))
;=> (#f 1)

(show (receive (a b . rest) (values 1 2 3 4) (list rest b a)) (receive all (values) all))
;=> (((3 4) 2 1) ())

(show ((cut list)) ((cut list 1 <> 3 <>) 2 4) ((cut list 1 <> <...>) 2 3 4) ((cut <> 1 2) +) ((cute list <...>) 1))
;=> (() (1 2 3 4) (1 2 3 4) 3 (1))
(define count 0)
(define (next!) (set! count (+ count 1)) count)
(show (let* ((late (map (cut + (next!) <>) '(10 10))) (early (map (cute + (next!) <>) '(10 10))))
        (list (apply + late) early)))
;=> ((23 (13 13)))
(show (let ((x 'outer) (rest 'mine) (apply #f)) ((cute list x <> rest <...>) 1 2)))
;=> ((outer 1 mine 2))

(define-record-type point (make-point x) point? (x point-x))
(define width (make-parameter 1 (cut * 2 <>)))
(show (point-x (make-point 5)) (let*-values (((a b) (values 1 2))) b) ((case-lambda ((a) 1) (all 'more)) 1 2)
      (parameterize ((width 4)) (width)) (read-char (open-input-string "z")) (get-environment-variable "no such name"))
;=> (5 2 more 8 #\z #f)

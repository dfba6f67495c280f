;;; Builds a maze with no assignment: closures, and grids that are copied to be changed.
;;;
;;; Every room starts as a cave of its own. The walls are visited in a shuffled order,
;;; and one that parts two caves is knocked down, which makes them one.

(define size 9)

(define (tabulate count make)
  (let loop ((index (- count 1)) (items '()))
    (if (< index 0) items (loop (- index 1) (cons (make index) items)))))

(define (fold combine result items)
  (if (null? items) result (fold combine (combine result (car items)) (cdr items))))

(define (without index items)
  (if (= index 0) (cdr items) (cons (car items) (without (- index 1) (cdr items)))))

(define (shuffle items seed)
  (let loop ((items items) (seed seed) (shuffled '()))
    (if (null? items)
        shuffled
        (let ((index (remainder seed (length items))))
          (loop (without index items)
                (remainder (+ (* seed 21) 7) 769)
                (cons (list-ref items index) shuffled))))))

;; A room is (row . column), and a wall is a pair of rooms.
(define (walls)
  (define (walls-of row column)
    (list (cons (cons row column) (cons row (+ column 1)))
          (cons (cons column row) (cons (+ column 1) row))))
  (define (row-walls row)
    (fold append '() (tabulate (- size 1) (lambda (column) (walls-of row column)))))
  (fold append '() (tabulate size row-walls)))

(define (cave grid room)
  (list-ref (list-ref grid (car room)) (cdr room)))

(define (join grid kept lost)
  (map (lambda (row) (map (lambda (cave) (if (= cave lost) kept cave)) row)) grid))

;; The state is the grid of caves, and the walls that still stand.
(define (visit state wall)
  (let* ((grid (car state)) (here (cave grid (car wall))) (there (cave grid (cdr wall))))
    (if (= here there)
        (cons grid (cons wall (cdr state)))
        (cons (join grid here there) (cdr state)))))

(define (maze seed)
  (let ((grid (tabulate size (lambda (row) (tabulate size (lambda (column) (+ (* row size) column)))))))
    (cdr (fold visit (cons grid '()) (shuffle (walls) seed)))))

(do ((seed 1 (+ seed 1))) ((= seed 6)) (maze seed))
(display (length (maze 6))) ;=> 64
(newline)

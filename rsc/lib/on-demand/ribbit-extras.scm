;;; The procedures that Ribbit's libraries have beyond R4RS.
;;;
;;; The compiler adds each one whose name no library has taken. So none of them calls another.

;;; Lists

(define (find wanted? items)
  (cond ((null? items) #f)
        ((wanted? (car items)) (car items))
        (else (find wanted? (cdr items)))))

;; (fold cons '() '(1 2)) is (2 1), as in SRFI 1.
(define (fold combine result items)
  (if (null? items)
      result
      (fold combine (combine (car items) result) (cdr items))))

(define (make-list size . fill)
  (vector->list (make-vector size (if (pair? fill) (car fill) 0))))

(define (list-set! items index x)
  (set-car! (list-tail items index) x))

;;; Strings

(define (string-upcase text) (list->string (map char-upcase (string->list text))))
(define (string-downcase text) (list->string (map char-downcase (string->list text))))

(define (string-prefix? prefix text)
  (and (<= (string-length prefix) (string-length text))
       (string=? prefix (substring text 0 (string-length prefix)))))

(define (string-suffix? suffix text)
  (let ((start (- (string-length text) (string-length suffix))))
    (and (>= start 0)
         (string=? suffix (substring text start (string-length text))))))

;; The index at which the part first occurs, or #f.
(define (string-contains text part)
  (define (starts? chars wanted)
    (or (null? wanted)
        (and (pair? chars) (char=? (car chars) (car wanted)) (starts? (cdr chars) (cdr wanted)))))
  (let ((wanted (string->list part)))
    (let search ((chars (string->list text)) (index 0))
      (cond ((starts? chars wanted) index)
            ((null? chars) #f)
            (else (search (cdr chars) (+ index 1)))))))

;; The parts between the separators, which are spaces unless a character is given.
(define (string-split text . separator)
  (let ((separator (if (pair? separator) (car separator) #\space)))
    (let split ((chars (reverse (string->list text))) (part '()) (parts '()))
      (cond ((null? chars) (cons (list->string part) parts))
            ((char=? (car chars) separator) (split (cdr chars) '() (cons (list->string part) parts)))
            (else (split (cdr chars) (cons (car chars) part) parts))))))

;; Joins a list of strings, with a string between them if one is given.
(define (string-concatenate texts . separator)
  (let ((separator (if (pair? separator) (string->list (car separator)) '())))
    (let join ((texts (reverse texts)) (between '()) (chars '()))
      (if (null? texts)
          (list->string chars)
          (join (cdr texts) separator (append (string->list (car texts)) between chars))))))

;;; Input

;; The next line without its end, or the end-of-file object.
(define (read-line . port)
  (let ((port (if (pair? port) (car port) (current-input-port))))
    (let gather ((char (read-char port)) (chars '()))
      (cond ((and (eof-object? char) (null? chars)) char)
            ((or (eof-object? char) (char=? char #\newline))
             (list->string (reverse (if (and (pair? chars) (= (char->integer (car chars)) 13)) (cdr chars) chars))))
            (else (gather (read-char port) (cons char chars)))))))

;; A list of the data that are left.
(define (read-all . port)
  (let ((port (if (pair? port) (car port) (current-input-port))))
    (let gather ((datum (read port)) (data '()))
      (if (eof-object? datum)
          (reverse data)
          (gather (read port) (cons datum data))))))

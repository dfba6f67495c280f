;;; MIT Scheme's streams. A stream is the empty list, or a pair whose cdr is the promise of a stream.

(define-syntax cons-stream
  (syntax-rules ()
    ((_ first rest) (cons first (delay rest)))))

(define the-empty-stream '())
(define stream-nil '())

(define (stream-null? x) (null? x))
(define (empty-stream? x) (null? x))
(define (stream-pair? x) (and (pair? x) (%tagged? (cdr x) %promise-tag)))

(define (%stream-pair who x)
  (%check (stream-pair? x) who "not a stream pair" x)
  x)

(define (%stream-first who stream) (car (%stream-pair who stream)))
(define (%stream-rest who stream) (force (cdr (%stream-pair who stream))))

(define (stream-car stream) (%stream-first 'stream-car stream))
(define (stream-cdr stream) (%stream-rest 'stream-cdr stream))
(define (stream-first stream) (%stream-first 'stream-first stream))
(define (stream-rest stream) (%stream-rest 'stream-rest stream))

;;; Parts. These loops are tail calls, or they would keep the stream's head, and so all that has been forced.

(define (%stream-drop who stream k element?)
  (cond ((> (%number who k) 0) (%stream-drop who (%stream-rest who stream) (- k 1) element?))
        ((not (zero? k)) (%index who k 0))
        (element? (%stream-first who stream))
        (else stream)))

(define (stream-tail stream k) (%stream-drop 'stream-tail stream k #f))
(define (stream-ref stream k) (%stream-drop 'stream-ref stream k #t))

;; At most `count` elements, or all if that is negative. Nothing after the last is forced.
(define (%stream-elements who reversed stream count)
  (if (or (null? stream) (eq? count 0))
      (reverse reversed)
      (%stream-elements who
                        (cons (%stream-first who stream) reversed)
                        (if (eq? count 1) '() (force (cdr stream)))
                        (- count 1))))

(define (stream->list stream . count)
  (let ((count (%optional 'stream->list count #f)))
    (%stream-elements 'stream->list '() stream (if count (%in-range 'stream->list count 0 %fixnum-max) -1))))

(define (stream-head stream k)
  (let ((elements (%stream-elements 'stream-head '() stream (%in-range 'stream-head k 0 %fixnum-max))))
    (%in-range 'stream-head k 0 (length elements))
    (list->stream elements)))

;;; Whole streams

(define (list->stream list)
  (if (null? list) list (cons-stream (car (%pair 'list->stream list)) (list->stream (cdr list)))))

(define (stream . elements) (list->stream elements))

(define (%stream-map procedure streams)
  (if (memq '() streams)
      '()
      (cons-stream (%apply procedure (map %mapped-first streams))
                   (%stream-map procedure (map stream-cdr streams)))))

(define (%mapped-first stream) (%stream-first 'stream-map stream))

(define (stream-map procedure stream . streams)
  (%stream-map (%procedure 'stream-map procedure) (cons stream streams)))

(define (stream-for-each procedure stream)
  (cond ((not (null? stream))
         (procedure (%stream-first 'stream-for-each stream))
         (stream-for-each procedure (stream-cdr stream)))))

(define (stream-filter keep? stream)
  (cond ((null? stream) stream)
        ((keep? (%stream-first 'stream-filter stream))
         (cons-stream (car stream) (stream-filter keep? (stream-cdr stream))))
        (else (stream-filter keep? (stream-cdr stream)))))

(define (stream-append . streams)
  (cond ((null? streams) streams)
        ((null? (car streams)) (%apply stream-append (cdr streams)))
        (else (cons-stream (%stream-first 'stream-append (car streams))
                           (%apply stream-append (cons (stream-cdr (car streams)) (cdr streams)))))))

;;; SRFI 41: streams.
;;;
;;; A procedure that makes a stream checks its arguments at once, and leaves the rest to a lazy one beside it.
;;;
;;; On most hosts a closure keeps the whole stack that it was made on. So for a walk along a stream to take constant
;;; space, no procedure here lies inside another, and none has a thunk in a variable while that thunk runs.

(define-library (srfi 41)
  (export stream-null stream-cons stream? stream-null? stream-pair? stream-car stream-cdr stream-lambda
          define-stream stream stream-let stream-match stream-of
          list->stream port->stream stream->list stream-append stream-concat stream-constant stream-drop
          stream-drop-while stream-filter stream-fold stream-for-each stream-from stream-iterate stream-length
          stream-map stream-range stream-ref stream-reverse stream-scan stream-take stream-take-while
          stream-unfold stream-unfolds stream-zip)
  (import (scheme base) (scheme lazy) (ribbit))
  (begin

    ;;; The primitives

    ;; The box is a pair, whose car is (), (the promise of an element . a stream), or a thunk that gives a stream.
    (define-record-type <stream> (boxed-stream box) stream? (box stream-box set-stream-box!))

    (define (make-stream state) (boxed-stream (list state)))

    (define (checked who x)
      (%check (stream? x) who "not a stream" x)
      x)

    (define (contents stream)
      (let ((box (stream-box stream)))
        (if (procedure? (car box))
            (contents (take-over! stream (checked #f (%apply (car box) '()))))
            (car box))))

    ;; As with `delay-force`, the two come to share a box. The thunk may have forced this very stream.
    (define (take-over! stream next)
      (let ((box (stream-box stream)))
        (when (procedure? (car box))
          (set-car! box (car (stream-box next)))
          (set-stream-box! next box))
        stream))

    (define-syntax promise-cons
      (syntax-rules ()
        ((_ promise rest) (make-stream (cons promise (make-stream (lambda () rest)))))))

    (define-syntax stream-cons
      (syntax-rules ()
        ((_ element rest) (promise-cons (delay element) rest))))

    (define-syntax stream-lambda
      (syntax-rules ()
        ((_ formals . body) (lambda formals (make-stream (lambda () . body))))))

    (define stream-null (make-stream '()))

    (define (stream-null? x) (and (stream? x) (null? (contents x))))
    (define (stream-pair? x) (and (stream? x) (pair? (contents x))))

    (define (first-pair who stream)
      (let ((pair (contents (checked who stream))))
        (%check (pair? pair) who "the stream is empty")
        pair))

    (define (stream-car stream) (force (car (first-pair 'stream-car stream))))
    (define (stream-cdr stream) (cdr (first-pair 'stream-cdr stream)))

    ;;; Syntax

    (define-syntax define-stream
      (syntax-rules ()
        ((_ (name . formals) . body) (define name (stream-lambda formals . body)))))

    (define-syntax stream
      (syntax-rules ()
        ((_) stream-null)
        ((_ element . more) (stream-cons element (stream . more)))))

    (define-syntax stream-let
      (syntax-rules ()
        ((_ name ((variable value) ...) . body)
         ((letrec ((name (stream-lambda (variable ...) . body))) name) value ...))))

    (define-syntax stream-match
      (syntax-rules ()
        ((_ expression . clauses) (let ((subject (checked 'stream-match expression))) (try-clauses subject . clauses)))))

    (define-syntax try-clauses
      (syntax-rules ()
        ((_ subject) (no-match))
        ((_ subject (pattern result) . more) (try-clauses subject (pattern #t result) . more))
        ((_ subject (pattern fender result) . more)
         (let ((next (lambda () (try-clauses subject . more))))
           (try-pattern subject pattern (if fender result (next)) (next))))))

    (define (no-match) (%check #f 'stream-match "no pattern matches"))

    (define-syntax try-pattern
      (syntax-rules (_)
        ((try subject () yes no) (if (stream-null? subject) yes no))
        ((try subject (_ . more) yes no)
         (if (stream-pair? subject) (let ((rest (stream-cdr subject))) (try-pattern rest more yes no)) no))
        ((try subject (variable . more) yes no)
         (try-pattern subject (_ . more) (let ((variable (stream-car subject))) yes) no))
        ((try subject _ yes no) yes)
        ((try subject variable yes no) (let ((variable subject)) yes))))

    (define-syntax stream-of
      (syntax-rules ()
        ((_ element . clauses) (collect element stream-null . clauses))))

    ;; The elements that the clauses give, and then the stream `after`.
    (define-syntax collect
      (syntax-rules (in is)
        ((_ element after) (stream-cons element after))
        ((_ element after (variable in source) . more)
         (stream-let loop ((rest source))
           (if (stream-null? (checked 'stream-of rest))
               after
               (let ((variable (stream-car rest))) (collect element (loop (stream-cdr rest)) . more)))))
        ((_ element after (variable is value) . more) (let ((variable value)) (collect element after . more)))
        ((_ element after test . more) (if test (collect element after . more) after))))

    ;;; Making streams

    (define (natural who n)
      (%check (and (integer? n) (>= n 0)) who "not an integer from 0 up" n)
      n)

    (define (all-checked who streams) (map (lambda (x) (checked who x)) streams))

    (define-stream (from-list items)
      (if (null? items) stream-null (stream-cons (car items) (from-list (cdr items)))))

    (define (list->stream items)
      (%length 'list->stream items)
      (from-list items))

    (define-stream (from-port port)
      (let ((char (read-char port)))
        (if (eof-object? char) stream-null (stream-cons char (from-port port)))))

    (define (port->stream . port)
      (from-port (%input-port 'port->stream (%optional 'port->stream port (current-input-port)))))

    (define-stream (repeating rest all)
      (if (null? rest) (repeating all all) (stream-cons (car rest) (repeating (cdr rest) all))))

    (define (stream-constant . elements) (if (null? elements) stream-null (repeating elements elements)))

    (define-stream (unfolding element go-on? next seed)
      (if (go-on? seed) (stream-cons (element seed) (unfolding element go-on? next (next seed))) stream-null))

    (define (itself x) x)
    (define (always x) #t)

    (define (stream-unfold element go-on? next seed)
      (for-each (lambda (x) (%procedure 'stream-unfold x)) (list element go-on? next))
      (unfolding element go-on? next seed))

    (define (stream-iterate next seed) (unfolding itself always (%procedure 'stream-iterate next) seed))

    (define-stream (counting n step end)
      (if (or (not end) (if (> step 0) (< n end) (> n end)))
          (promise-cons (make-promise n) (counting (+ n step) step end))
          stream-null))

    (define (stream-from start . step)
      (counting (%number 'stream-from start) (%number 'stream-from (%optional 'stream-from step 1)) #f))

    (define (stream-range start end . step)
      (let ((rises? (< (%number 'stream-range start) (%number 'stream-range end))))
        (counting start (%number 'stream-range (%optional 'stream-range step (if rises? 1 -1))) end)))

    ;; A row is what one call of the generator gives: a seed, and for each stream (element), #f for none, or () to end.
    (define-stream (column rows index)
      (let ((item (list-ref (stream-car rows) index)))
        (cond ((null? item) stream-null)
              (item (stream-cons (car (%pair 'stream-unfolds item)) (column (stream-cdr rows) index)))
              (else (column (stream-cdr rows) index)))))

    (define (stream-unfolds generate seed)
      (define (next row) (call-with-values (lambda () (generate (car row))) list))
      (%procedure 'stream-unfolds generate)
      (columns (stream-iterate next (next (list seed)))))

    (define (columns rows)
      (do ((index (- (length (stream-car rows)) 1) (- index 1)) (streams '() (cons (column rows index) streams)))
          ((<= index 0) (apply values streams))))

    ;;; Streams from streams

    (define (first-promise stream) (car (contents stream)))

    (define-stream (joining stream streams)
      (cond ((stream-pair? stream) (promise-cons (first-promise stream) (joining (stream-cdr stream) streams)))
            ((stream-null? streams) stream-null)
            (else (joining (checked 'stream-concat (stream-car streams)) (stream-cdr streams)))))

    (define (stream-concat streams) (joining stream-null (checked 'stream-concat streams)))

    ;; The last stream is shared, so that appending again and again does not make it slower to walk.
    (define-stream (appending stream streams)
      (cond ((null? streams) stream)
            ((stream-pair? stream) (promise-cons (first-promise stream) (appending (stream-cdr stream) streams)))
            (else (appending (car streams) (cdr streams)))))

    (define (stream-append . streams) (appending stream-null (all-checked 'stream-append streams)))

    (define-stream (taking n stream)
      (if (or (zero? n) (stream-null? stream))
          stream-null
          (promise-cons (first-promise stream) (taking (- n 1) (stream-cdr stream)))))

    (define (stream-take n stream) (taking (natural 'stream-take n) (checked 'stream-take stream)))

    (define-stream (dropping n stream)
      (if (or (zero? n) (stream-null? stream)) stream (dropping (- n 1) (stream-cdr stream))))

    (define (stream-drop n stream) (dropping (natural 'stream-drop n) (checked 'stream-drop stream)))

    (define (starts-with? test stream) (and (stream-pair? stream) (test (stream-car stream))))

    (define-stream (taking-while test stream)
      (if (starts-with? test stream)
          (promise-cons (first-promise stream) (taking-while test (stream-cdr stream)))
          stream-null))

    (define (stream-take-while test stream)
      (taking-while (%procedure 'stream-take-while test) (checked 'stream-take-while stream)))

    (define-stream (dropping-while test stream)
      (if (starts-with? test stream) (dropping-while test (stream-cdr stream)) stream))

    (define (stream-drop-while test stream)
      (dropping-while (%procedure 'stream-drop-while test) (checked 'stream-drop-while stream)))

    (define-stream (filtering test stream)
      (cond ((stream-null? stream) stream-null)
            ((test (stream-car stream)) (promise-cons (first-promise stream) (filtering test (stream-cdr stream))))
            (else (filtering test (stream-cdr stream)))))

    (define (stream-filter test stream)
      (filtering (%procedure 'stream-filter test) (checked 'stream-filter stream)))

    (define (all-pairs? streams)
      (or (null? streams) (and (stream-pair? (car streams)) (all-pairs? (cdr streams)))))

    (define-stream (mapping procedure streams)
      (if (all-pairs? streams)
          (stream-cons (apply procedure (map stream-car streams)) (mapping procedure (map stream-cdr streams)))
          stream-null))

    (define (stream-map procedure stream . streams)
      (mapping (%procedure 'stream-map procedure) (all-checked 'stream-map (cons stream streams))))

    (define (stream-zip stream . streams) (mapping list (all-checked 'stream-zip (cons stream streams))))

    (define-stream (scanning combine result stream)
      (stream-cons result
                   (if (stream-null? stream)
                       stream-null
                       (scanning combine (combine result (stream-car stream)) (stream-cdr stream)))))

    (define (stream-scan combine result stream)
      (scanning (%procedure 'stream-scan combine) result (checked 'stream-scan stream)))

    (define-stream (reversing stream reversed)
      (if (stream-null? stream)
          reversed
          (reversing (stream-cdr stream) (promise-cons (first-promise stream) reversed))))

    (define (stream-reverse stream) (reversing (checked 'stream-reverse stream) stream-null))

    ;;; Using streams up. These call themselves, since a wrapper that the compiler put in line would keep the head.

    (define (stream-fold combine result stream)
      (%procedure 'stream-fold combine)
      (if (stream-null? (checked 'stream-fold stream))
          result
          (stream-fold combine (combine result (stream-car stream)) (stream-cdr stream))))

    (define (measuring count stream)
      (if (stream-null? (checked 'stream-length stream)) count (measuring (+ count 1) (stream-cdr stream))))

    (define (stream-length stream) (measuring 0 stream))

    (define (stream-ref stream index)
      (%check (stream-pair? (checked 'stream-ref stream)) 'stream-ref "the stream is too short")
      (if (zero? (natural 'stream-ref index)) (stream-car stream) (stream-ref (stream-cdr stream) (- index 1))))

    (define (stream-for-each procedure stream . streams)
      (%procedure 'stream-for-each procedure)
      (let ((streams (all-checked 'stream-for-each (cons stream streams))))
        (when (all-pairs? streams)
          (apply procedure (map stream-car streams))
          (apply stream-for-each procedure (map stream-cdr streams)))))

    ;; (stream->list [count] stream)
    (define (stream->list first . more)
      (let ((stream (checked 'stream->list (%optional 'stream->list more first))))
        (reverse (stream-fold (lambda (reversed x) (cons x reversed))
                              '()
                              (if (and (pair? more) first) (taking (natural 'stream->list first) stream) stream)))))))

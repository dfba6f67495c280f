;;; SRFI 95: sorting and merging.

(define-library (srfi 95)
  (export sorted? merge merge! sort sort!)
  (import (scheme base) (scheme complex) (ribbit))
  (include "../common/sorting.scm")
  (begin
    (define (elements who sequence)
      (cond ((vector? sequence) (vector->list sequence))
            ((string? sequence) (string->list sequence))
            (else (%check (list? sequence) who "not a list, a vector or a string" sequence)
                  sequence)))

    ;; The SRFI always wants an order. Programs for Chibi Scheme often leave it out, and count on this one.
    ;; The result is -1 if a comes first, 1 if b does, and otherwise 0.
    (define (compare who a b)
      (define (both? type?) (and (type? a) (type? b)))
      (define (by less? a b) (cond ((less? a b) -1) ((less? b a) 1) (else 0)))
      (define (then order a b) (if (eq? order 0) (compare who a b) order))
      (cond ((both? real?) (by < a b))
            ((both? number?) (then (by < (real-part a) (real-part b)) (imag-part a) (imag-part b)))
            ((both? char?) (by char<? a b))
            ((both? string?) (by string<? a b))
            ((both? symbol?) (by string<? (symbol->string a) (symbol->string b)))
            ((both? vector?) (compare who (vector->list a) (vector->list b)))
            ((both? pair?) (then (compare who (car a) (car b)) (cdr a) (cdr b)))
            (else (%check (both? (lambda (x) (or (null? x) (pair? x)))) who "an order is needed to compare" a b)
                  (cond ((pair? b) -1) ((pair? a) 1) (else 0)))))

    ;; The options are [less? [key]]. A key is worked out once for each element, so `use` may get lists of
    ;; (key . element). It takes their order, a procedure that makes such a list, and one that undoes that.
    (define (with-keys who options use)
      (let ((less? (if (pair? options) (%procedure who (car options)) (lambda (a b) (< (compare who a b) 0))))
            (key (and (pair? options) (%optional who (cdr options) #f))))
        (if key
            (use (lambda (a b) (less? (car a) (car b)))
                 (lambda (items) (map cons (%map who key items) items))
                 (lambda (entries) (map cdr entries)))
            (use less? values values))))

    (define (sorted? sequence . options)
      (with-keys 'sorted? options
                 (lambda (less? add-keys remove-keys)
                   (let loop ((rest (add-keys (elements 'sorted? sequence))))
                     (or (null? rest)
                         (null? (cdr rest))
                         (and (not (less? (cadr rest) (car rest))) (loop (cdr rest))))))))

    (define (merged who a b options)
      (%length who a)
      (%length who b)
      (with-keys who options
                 (lambda (less? add-keys remove-keys) (remove-keys (%merge less? '() (add-keys a) (add-keys b))))))

    (define (merge a b . options) (merged 'merge a b options))
    (define (merge! a b . options) (merged 'merge! a b options))

    (define (sorted-copy who sequence options)
      (let* ((items (elements who sequence))
             (sorted (with-keys who options
                                (lambda (less? add-keys remove-keys)
                                  (remove-keys (%sort-first less? (add-keys items) (length items)))))))
        (cond ((vector? sequence) (list->vector sorted))
              ((string? sequence) (list->string sorted))
              (else sorted))))

    (define (sort sequence . options) (sorted-copy 'sort sequence options))

    (define (sort! sequence . options)
      (let ((sorted (sorted-copy 'sort! sequence options)))
        (cond ((vector? sequence) (vector-copy! sequence 0 sorted))
              ((string? sequence) (string-copy! sequence 0 sorted))
              (else (%fold (lambda (rest x) (set-car! rest x) (cdr rest)) sequence sorted)))
        sequence))))

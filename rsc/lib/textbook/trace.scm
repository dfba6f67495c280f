;;; (trace f) puts a procedure in f's place that shows each call and its result. No other code changes.

(define-syntax trace
  (syntax-rules ()
    ((_ name ...) (begin (set! name (%traced 'name name)) ...))))

(define-syntax untrace
  (syntax-rules ()
    ((_ name ...) (begin (set! name (%untraced 'name name)) ...))))

(define (%expand-tracing change names scope)
  (%sequence-tree (map (lambda (name)
                         (%assignment-tree (%variable-meaning name scope)
                                           (%call-tree change (%expand-quote scope name) (%expand name scope))))
                       names)))

(%define-keyword (trace symbol? . *)
  (lambda (scope . names) (%expand-tracing %traced names scope)))

(%define-keyword (untrace symbol? . *)
  (lambda (scope . names) (%expand-tracing %untraced names scope)))

;; A list of (tracer . the procedure that it calls).
(define %tracers '())

;; The number of traced calls that have not returned is bound to this in the dynamic environment.
(define %depth-key 1)

(define (%untraced name procedure)
  (let ((entry (assq procedure %tracers)))
    (if entry (cdr entry) procedure)))

(define (%traced name value)
  (let ((procedure (%untraced name (%procedure 'trace value))))
    (define (tracer . arguments)
      (let ((depth (%dynamic-value %depth-key 0)))
        (%show-step depth (list (cons name arguments)))
        (let ((result (%with-dynamic-bindings (cons (cons %depth-key (+ depth 1)) %dynamic-bindings)
                                              (lambda () (%apply procedure arguments)))))
          (%show-step depth (cons '=> (%values->list result)))
          result)))
    (set! %tracers (cons (cons tracer procedure) %tracers))
    tracer))

;; A bar stands for each level. Past a quarter of the line, their number does.
(define (%show-step depth items)
  (%console-fresh-line)
  (%print-to-console)
  (if (> depth 10)
      (begin (%print depth #f) (%emit-text (%text " deep: ")))
      (do ((level 0 (+ level 1))) ((eq? level depth)) (%emit-text (%text "| "))))
  (%print (car items) #t)
  (%print-each (cdr items) #t)
  (%emit (%code #\newline)))

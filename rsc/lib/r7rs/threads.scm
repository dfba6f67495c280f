;;; What (srfi 18) needs from the machine: a count of calls, a change of stacks, and a clock.
;;;
;;; With the feature `threads`, the compiler starts each of the program's procedures with a *tick*. A loop is a
;;; procedure too. The library has no ticks, so a thread loses its turn only in the program's own code. That is why
;;; the printer, the reader and the scheduler itself can keep their state in plain variables.
;;;
;;; The feature `scheduler` is on wherever a thread might be started, which includes the REPLs.

;;; Ticks

(define %ticks-in-a-turn 100)
(define %ticks-left 0)

;; The scheduler's procedures for the end of a turn and for Ctrl-C, once a thread has been started.
(define %preempt #f)
(define %stop-threads #f)

(define-integrable (%tick)
  (if (eq? %ticks-left 0) (%end-turn) (set! %ticks-left (- %ticks-left 1))))

(define (%begin-turn!) (set! %ticks-left %ticks-in-a-turn))

(define (%end-turn)
  (%begin-turn!)
  (%watch-clock!)
  (if %preempt (%preempt)))

;; A REPL holds this as a value, in case the library is imported. Only a compiled call asks for ticks.
(define (%start-preempting! preempt stop)
  (use-feature scheduler)
  (if (not %preempt) (%begin-turn!))
  (set! %preempt preempt)
  (set! %stop-threads stop))

(define-integrable (%start-preempting! preempt stop)
  (use-feature threads)
  (%apply %start-preempting! (list preempt stop)))

(define-integrable (%abandon-threads!)
  (if-feature scheduler (if %stop-threads (%stop-threads))))

;; The program names the library for eval, which may then run compiled procedures in threads.
(if-feature (and eval srfi-18) (use-feature threads))

;; The screen library's `wait-key` and `sleep` call these over and over, and the other threads go on meanwhile.
(cond-expand
 ((host hack)
  (define-override (key-code-pressed)
    (if-feature scheduler (%tick))
    (%r4rs/key-code-pressed))

  (define-override (milliseconds-since start)
    (if-feature scheduler (%tick))
    (%r4rs/milliseconds-since start)))
 (else))

;;; Contexts. A context is a procedure that goes on with a thread. No thunk of dynamic-wind runs on the way.

(define (%suspend receiver)
  (let ((winds %winds) (bindings %dynamic-bindings))
    (%call/cc receiver)
    (set! %winds winds)
    (set! %dynamic-bindings bindings)
    (%begin-turn!)))

;; A continuation that takes a list of a thunk, and calls that on the stack that there is now. Threads start from
;; there, or each would keep alive the stack of the one that ran before it.
(define (%stack-base)
  (let ((given (%call/cc (lambda (continuation) continuation))))
    (if (pair? given) ((car given)) given)))

;; The context has the parameters of its maker, one handler, and no winds. The thunk must not return.
(define (%new-context base handler thunk)
  (define (inherited? binding) (not (memq (car binding) (list %handlers-key %callback-key))))
  (let ((bindings (%filter inherited? %dynamic-bindings)))
    (define (start)
      (set! %winds '())
      (set! %dynamic-bindings bindings)
      (%begin-turn!)
      (%with-handlers (list handler) thunk))
    (lambda (ignored) (base (list start)))))

;; Bound while Rust, which Scheme has called, calls back. Rust's own stack cannot change places with another.
(define %callback-key 1)

(define (%in-callback?) (if-feature %embedded-callback (%dynamic-value %callback-key #f) #f))

;;; Ticks in eval's code, from the import of the library on

(define %eval-ticks? #f)

(define (%tick-tree) (list (%make-cell %tick 'lambda)))

;; The built-in libraries get none, as when they are compiled.
(define-override (%compile-lambda variables rest body stack next)
  (if-feature scheduler
              (cond ((%dynamic-value %helpers-key #f) (%r4rs/%compile-lambda variables rest body stack next))
                    (%eval-ticks?
                     (%r4rs/%compile-lambda variables rest (%sequence-tree (list (%tick-tree) body)) stack next))
                    (else (%note-unticked! (%r4rs/%compile-lambda variables rest body stack next))))
              (%r4rs/%compile-lambda variables rest body stack next)))

(define (%preempt-eval!)
  (if-feature (and eval scheduler)
              (begin (set! %eval-ticks? #t)
                     (%add-late-ticks!))))

;; What a REPL or a library has compiled before the import gets its ticks then. The list keeps that code alive, so it
;; has a limit, and a program that only calls eval does without.
(cond-expand
 ((host hack)
  (define-integrable (%note-unticked! instruction) instruction)
  (define-integrable (%add-late-ticks!) #f))
 (else
  (define %unticked '())
  (define %room-for-unticked 10000)

  ;; The instruction's operand is a procedure, whose code has its first instruction in field 2.
  (define (%note-unticked! instruction)
    (cond ((and (> %room-for-unticked 0) (or %return-to-prompt (%dynamic-value %loading-key #f)))
           (set! %room-for-unticked (- %room-for-unticked 1))
           (set! %unticked (cons (##field0 (##field1 instruction)) %unticked))))
    instruction)

  ;; A host that translates hot procedures to its own language has this as a primitive.
  (define (%forget-translation! code) #f)

  (define (%add-late-ticks!)
    (for-each (lambda (code)
                (##field2-set! code (%compile (%tick-tree) '() (%drop-instruction (##field2 code))))
                (%forget-translation! code))
              %unticked)
    (set! %unticked '()))))

;;; Time, in milliseconds

(cond-expand
 ((host hack)
  ;; The timer starts again every 16 seconds, so the end of each turn looks whether it has.
  (define %timer-start 0)
  (define %timer-reading 0)

  ;; On a board with no timer, its word gives back what was written.
  (define (%watch-clock!)
    (poke %timer -1)
    (let ((reading (peek %timer)))
      (if (< reading %timer-reading) (set! %timer-start (+ (+ %timer-start %last-millisecond) 1)))
      (set! %timer-reading reading)))

  (define (%read-clock)
    (%watch-clock!)
    (and (>= %timer-reading 0) (+ %timer-start %timer-reading))))
 (else
  (define-integrable (%watch-clock!) #f)

  (define (%read-clock)
    (let ((now (cond-expand ((primitive %clock) (current-jiffy)) (else 0))))
      (and (> now 0) now)))))

;; Where there is no clock, each look at it takes a millisecond. So sleepers still wake, and in their order.
(define %looks-at-clock 0)

(define (%now)
  (or (%read-clock)
      (begin (set! %looks-at-clock (+ %looks-at-clock 1))
             %looks-at-clock)))

;; A host that can wait has this as a primitive. It may return early.
(define (%sleep milliseconds) #f)

;; A host hears of Ctrl-C between two sleeps.
(define %longest-sleep 50)

;; It too may return early.
(define (%wait-until deadline)
  (%flush-console)
  (let ((left (- deadline (%now))))
    (if (> left 0) (%sleep (if (< left %longest-sleep) left %longest-sleep)))))

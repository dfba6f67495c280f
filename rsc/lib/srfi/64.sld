;;; SRFI 64: test suites. A runner keeps the state of a run, and its callbacks report on it.

(define-library (srfi 64)
  (export
   test-assert test-eqv test-eq test-equal test-approximate test-error test-read-eval-string
   test-begin test-end test-group test-group-with-cleanup
   test-match-name test-match-nth test-match-any test-match-all test-skip test-expect-fail
   test-runner? test-runner-current test-runner-get test-runner-simple test-runner-null test-runner-create
   test-runner-factory test-runner-reset test-apply test-with-runner
   test-result-kind test-passed? test-result-ref test-result-set! test-result-remove test-result-clear
   test-result-alist test-result-alist!
   test-runner-on-test-begin test-runner-on-test-begin! test-runner-on-test-end test-runner-on-test-end!
   test-runner-on-group-begin test-runner-on-group-begin! test-runner-on-group-end test-runner-on-group-end!
   test-runner-on-bad-count test-runner-on-bad-count! test-runner-on-bad-end-name test-runner-on-bad-end-name!
   test-runner-on-final test-runner-on-final!
   test-on-test-begin-simple test-on-test-end-simple test-on-group-begin-simple test-on-group-end-simple
   test-on-bad-count-simple test-on-bad-end-name-simple test-on-final-simple
   test-runner-pass-count test-runner-fail-count test-runner-xpass-count test-runner-xfail-count
   test-runner-skip-count test-runner-test-name test-runner-group-path test-runner-group-stack
   test-runner-aux-value test-runner-aux-value!)
  (import (scheme base) (scheme eval) (scheme read) (scheme repl) (scheme write) (ribbit))
  (begin

    ;;; Runners

    (define-record-type <test-runner> (blank-runner) test-runner?
      ;; (kind of result . how many so far)
      (counts counts set-counts!)
      (groups groups set-groups!)
      ;; Lists of specifiers. If none is chosen, all tests are.
      (chosen chosen set-chosen!)
      (skipped skipped set-skipped!)
      (failing failing set-failing!)
      (result test-result-alist test-result-alist!)
      (aux-value test-runner-aux-value test-runner-aux-value!)
      (on-test-begin test-runner-on-test-begin test-runner-on-test-begin!)
      (on-test-end test-runner-on-test-end test-runner-on-test-end!)
      (on-group-begin test-runner-on-group-begin test-runner-on-group-begin!)
      (on-group-end test-runner-on-group-end test-runner-on-group-end!)
      (on-bad-count test-runner-on-bad-count test-runner-on-bad-count!)
      (on-bad-end-name test-runner-on-bad-end-name test-runner-on-bad-end-name!)
      (on-final test-runner-on-final test-runner-on-final!))

    (define (checked who x)
      (%check (test-runner? x) who "not a test runner" x)
      x)

    (define (test-runner-reset runner)
      (set-counts! (checked 'test-runner-reset runner) (map (lambda (kind) (cons kind 0)) '(pass fail xpass xfail skip)))
      (for-each (lambda (store!) (store! runner '())) (list set-groups! set-chosen! set-skipped! set-failing! test-result-alist!)))

    (define (runner-with . callbacks)
      (let ((runner (blank-runner)))
        (test-runner-reset runner)
        (for-each (lambda (install! callback) (install! runner callback))
                  (list test-runner-on-test-begin! test-runner-on-test-end! test-runner-on-group-begin!
                        test-runner-on-group-end! test-runner-on-bad-count! test-runner-on-bad-end-name!
                        test-runner-on-final!)
                  callbacks)
        runner))

    (define (ignore . arguments) #f)

    (define (test-runner-null) (runner-with ignore ignore ignore ignore ignore ignore ignore))

    (define (test-runner-simple)
      (runner-with test-on-test-begin-simple test-on-test-end-simple test-on-group-begin-simple
                   test-on-group-end-simple test-on-bad-count-simple test-on-bad-end-name-simple test-on-final-simple))

    (define test-runner-factory (%settable-parameter test-runner-simple (lambda (x) (%procedure 'test-runner-factory x))))
    (define test-runner-current (%settable-parameter #f (lambda (x) (and x (checked 'test-runner-current x)))))

    (define (test-runner-create) ((test-runner-factory)))

    (define (current who)
      (%check (test-runner-current) who "there is no test runner, as there has been no test-begin")
      (test-runner-current))

    (define (test-runner-get) (current 'test-runner-get))

    (define-syntax test-with-runner
      (syntax-rules ()
        ((_ runner . body) (parameterize ((test-runner-current runner)) . body))))

    (define (count-of who runner kind) (cdr (assq kind (counts (checked who runner)))))

    (define (test-runner-pass-count runner) (count-of 'test-runner-pass-count runner 'pass))
    (define (test-runner-fail-count runner) (count-of 'test-runner-fail-count runner 'fail))
    (define (test-runner-xpass-count runner) (count-of 'test-runner-xpass-count runner 'xpass))
    (define (test-runner-xfail-count runner) (count-of 'test-runner-xfail-count runner 'xfail))
    (define (test-runner-skip-count runner) (count-of 'test-runner-skip-count runner 'skip))

    (define (total runner) (apply + (map cdr (counts runner))))

    ;;; The properties of the latest result

    (define (test-result-ref runner name . default)
      (let ((entry (assq name (test-result-alist (checked 'test-result-ref runner)))))
        (if entry (cdr entry) (%optional 'test-result-ref default #f))))

    (define (test-result-remove runner name)
      (test-result-alist! (checked 'test-result-remove runner)
                          (%filter (lambda (entry) (not (eq? (car entry) name))) (test-result-alist runner))))

    (define (test-result-set! runner name value)
      (test-result-remove (checked 'test-result-set! runner) name)
      (test-result-alist! runner (cons (cons name value) (test-result-alist runner))))

    (define (test-result-clear runner) (test-result-alist! (checked 'test-result-clear runner) '()))
    (define (test-runner-test-name runner) (test-result-ref (checked 'test-runner-test-name runner) 'test-name ""))

    (define (result-kind who runner)
      (test-result-ref (if (null? runner) (current who) (checked who (%optional who runner #f))) 'result-kind))

    (define (test-result-kind . runner) (result-kind 'test-result-kind runner))
    (define (test-passed? . runner) (and (memq (result-kind 'test-passed? runner) '(pass xpass)) #t))

    ;;; Specifiers. One may count the tests that it is asked about, so every one is always asked.

    (define (test-match-name name)
      (lambda (runner) (equal? (test-runner-test-name runner) name)))

    (define (test-match-nth n . count)
      (let ((end (+ (%exact-integer 'test-match-nth n) (%exact-integer 'test-match-nth (%optional 'test-match-nth count 1))))
            (seen 0))
        (lambda (runner)
          (set! seen (+ seen 1))
          (and (<= n seen) (< seen end)))))

    (define (as-specifiers who items)
      (map (lambda (x)
             (cond ((string? x) (test-match-name x))
                   ((exact-integer? x) (test-match-nth 1 x))
                   (else (%check (procedure? x) who "not a test specifier" x) x)))
           items))

    (define (answers specifiers runner) (map (lambda (matches?) (and (matches? runner) #t)) specifiers))
    (define (any-matches? specifiers runner) (and (memq #t (answers specifiers runner)) #t))

    (define (matching-all who items)
      (let ((specifiers (as-specifiers who items)))
        (lambda (runner) (not (memq #f (answers specifiers runner))))))

    (define (test-match-all . items) (matching-all 'test-match-all items))

    (define (test-match-any . items)
      (let ((specifiers (as-specifiers 'test-match-any items)))
        (lambda (runner) (any-matches? specifiers runner))))

    (define (test-skip . items)
      (let ((runner (current 'test-skip)))
        (set-skipped! runner (cons (matching-all 'test-skip items) (skipped runner)))))

    (define (test-expect-fail . items)
      (let ((runner (current 'test-expect-fail)))
        (set-failing! runner (cons (matching-all 'test-expect-fail items) (failing runner)))))

    ;; (test-apply [runner] specifier ... thunk)
    (define (test-apply first . more)
      (cond ((and (test-runner? first) (pair? more)) (test-with-runner first (apply test-apply more)))
            ((test-runner-current)
             => (lambda (runner)
                  (let* ((reversed (reverse (cons first more)))
                         (outer (chosen runner))
                         (inner (append (as-specifiers 'test-apply (cdr reversed)) outer)))
                    (dynamic-wind (lambda () (set-chosen! runner inner))
                                  (%procedure 'test-apply (car reversed))
                                  (lambda () (set-chosen! runner outer))))))
            (else (let ((runner (test-runner-create)))
                    (apply test-apply runner first more)
                    ((test-runner-on-final runner) runner)))))

    ;; Starts a new result, for a test or a group. Its kind is `skip` or `xfail` already, if that is known.
    (define (start-result! runner properties)
      (test-result-alist! runner properties)
      (cond ((or (and (pair? (chosen runner)) (not (any-matches? (chosen runner) runner)))
                 (any-matches? (skipped runner) runner))
             (test-result-set! runner 'result-kind 'skip))
            ((any-matches? (failing runner) runner) (test-result-set! runner 'result-kind 'xfail))))

    (define (skips? runner) (eq? (test-result-kind runner) 'skip))

    ;;; Groups

    ;; `leave!` undoes what holds only inside the group. Its members are its own tests and the groups in it.
    (define-record-type <group> (make-group name expected-count total-before leave! members) group?
      (name group-name)
      (expected-count expected-count)
      (total-before total-before)
      (leave! group-leave!)
      (members members set-members!))

    (define (test-runner-group-stack runner) (map group-name (groups (checked 'test-runner-group-stack runner))))
    (define (test-runner-group-path runner) (reverse (test-runner-group-stack (checked 'test-runner-group-path runner))))

    (define (count-member! runner)
      (if (pair? (groups runner))
          (set-members! (car (groups runner)) (+ (members (car (groups runner))) 1))))

    (define (test-begin name . count)
      (let* ((count (%optional 'test-begin count #f))
             (installs? (not (test-runner-current)))
             (runner (or (test-runner-current) (test-runner-create)))
             (outer (groups runner)) (outer-skipped (skipped runner)) (outer-failing (failing runner)))
        (define (leave!)
          (set-groups! runner outer)
          (set-skipped! runner outer-skipped)
          (set-failing! runner outer-failing)
          (if (null? outer) ((test-runner-on-final runner) runner))
          (if installs? (test-runner-current #f)))
        (if count (%exact-integer 'test-begin count))
        (test-runner-current runner)
        ((test-runner-on-group-begin runner) runner name count)
        (count-member! runner)
        (set-groups! runner (cons (make-group name count (total runner) leave! 0) outer))))

    ;; The SRFI counts an inner group as one, and the usual implementations count its tests. Either will do.
    (define (test-end . name)
      (let ((runner (current 'test-end)) (name (%optional 'test-end name #f)))
        (%check (pair? (groups runner)) 'test-end "no group has begun")
        (let* ((group (car (groups runner))) (expected (expected-count group)))
          (test-result-clear runner)
          (if (and name (not (equal? name (group-name group))))
              ((test-runner-on-bad-end-name runner) runner (group-name group) name))
          (if (and expected (not (memv expected (list (members group) (- (total runner) (total-before group))))))
              ((test-runner-on-bad-count runner) runner (members group) expected))
          ((test-runner-on-group-end runner) runner)
          ((group-leave! group)))))

    (define (run-group name body)
      (let ((runner (test-runner-current)))
        (if runner (start-result! runner (list (cons 'test-name name))))
        (if (not (and runner (skips? runner)))
            (dynamic-wind (lambda () (test-begin name)) body (lambda () (test-end name))))))

    (define-syntax test-group
      (syntax-rules ()
        ((_ name form ...) (run-group name (lambda () form ... (if #f #f))))))

    (define-syntax test-group-with-cleanup
      (syntax-rules ()
        ((_ name . forms) (test-group name (cleaning-up . forms)))))

    ;; The last form can see the definitions that come first.
    (define-syntax cleaning-up
      (syntax-rules (define)
        ((_ (define . definition) form . more) (begin (define . definition) (cleaning-up form . more)))
        ((_ form ... cleanup) (dynamic-wind ignore (lambda () form ... #f) (lambda () cleanup)))))

    ;;; Tests

    ;; The thunk `try` gives an outcome.
    (define (run-test name form try)
      (let ((runner (current (car form))))
        (start-result! runner (cons (cons 'source-form form) (if name (list (cons 'test-name name)) '())))
        ((test-runner-on-test-begin runner) runner)
        (if (not (skips? runner))
            (let* ((kinds (if (eq? (test-result-kind runner) 'xfail) '(xpass xfail) '(pass fail)))
                   (properties (test-result-alist runner))
                   (outcome (try)))
              ;; The expression may have added properties, or replaced them all by running tests of its own.
              (if (not (eq? (test-result-ref runner 'source-form) form)) (test-result-alist! runner properties))
              (for-each (lambda (entry) (test-result-set! runner (car entry) (cdr entry))) (cdr outcome))
              (test-result-set! runner 'result-kind (if (car outcome) (car kinds) (cadr kinds)))))
        (let ((entry (assq (test-result-kind runner) (counts runner))))
          (set-cdr! entry (+ (cdr entry) 1)))
        (count-member! runner)
        ((test-runner-on-test-end runner) runner)
        (if #f #f)))

    ;; An outcome is (did it pass? . properties). The tests are for the thunk's value, and for what it raises.
    (define (outcome thunk right-value? right-error? . properties)
      (guard (condition (#t (cons (right-error? condition) (cons (cons 'actual-error condition) properties))))
        (let ((value (thunk)))
          (cons (right-value? value) (cons (cons 'actual-value value) properties)))))

    (define (comparison same? expected thunk)
      (outcome thunk (lambda (value) (same? expected value)) ignore (cons 'expected-value expected)))

    (define (within error)
      (lambda (expected value) (<= (- expected error) value (+ expected error))))

    (define (failure type thunk)
      (outcome thunk ignore (lambda (condition) (or (not (procedure? type)) (type condition))) (cons 'expected-error type)))

    ;; Defines a test whose first operand, its name, may be left out.
    (define-syntax define-test
      (syntax-rules ()
        ((_ (keyword operand ...) body)
         (define-syntax keyword
           (syntax-rules ()
             ((_ operand ...) (run-test #f '(keyword operand ...) (lambda () body)))
             ((_ name operand ...) (run-test name '(keyword name operand ...) (lambda () body))))))))

    (define-test (test-assert expression) (outcome (lambda () expression) values ignore))
    (define-test (test-eqv expected expression) (comparison eqv? expected (lambda () expression)))
    (define-test (test-eq expected expression) (comparison eq? expected (lambda () expression)))
    (define-test (test-equal expected expression) (comparison equal? expected (lambda () expression)))
    (define-test (test-approximate expected expression error) (comparison (within error) expected (lambda () expression)))

    ;; A type is #t for any error, or a predicate. A string in its place is surely meant as a name.
    (define-syntax test-error
      (syntax-rules ()
        ((_ expression) (run-test #f '(test-error expression) (lambda () (failure #t (lambda () expression)))))
        ((_ type expression)
         (let ((given type))
           (run-test (and (string? given) given) '(test-error type expression)
                     (lambda () (failure given (lambda () expression))))))
        ((_ name type expression)
         (run-test name '(test-error name type expression) (lambda () (failure type (lambda () expression)))))))

    (define (test-read-eval-string text)
      (let* ((port (open-input-string (%string 'test-read-eval-string text))) (form (read port)))
        (%check (and (not (eof-object? form)) (eof-object? (read-char port))) 'test-read-eval-string "not just one datum" text)
        (eval form (interaction-environment))))

    ;;; The simple runner, which prints the surprises and a summary

    (define (print-line . items)
      (for-each display items)
      (newline))

    (define (test-on-test-begin-simple runner) #f)
    (define (test-on-group-end-simple runner) #f)

    (define (test-on-group-begin-simple runner name count)
      (if (null? (groups runner)) (print-line "%%%% Starting test " name)))

    (define (test-on-test-end-simple runner)
      (define (print-property name)
        (let ((entry (assq name (test-result-alist runner))))
          (when entry
            (for-each display (list "  " name ": "))
            (write (cdr entry))
            (when (error-object? (cdr entry))
              (for-each (lambda (x) (display " ") (write x)) (error-object-irritants (cdr entry))))
            (newline))))
      (let ((label (assq (test-result-kind runner) '((fail . FAIL) (xpass . XPASS))))
            (name (test-runner-test-name runner)))
        (when label
          (print-line (cdr label) (if (equal? name "") "" " ") name)
          (for-each print-property '(source-form expected-value actual-value actual-error)))))

    (define (test-on-bad-count-simple runner count expected)
      (print-line "*** Total number of tests was " count " but should be " expected ". ***"))

    (define (test-on-bad-end-name-simple runner begin-name end-name)
      (%check #f 'test-end "the name is not that of test-begin" end-name begin-name))

    (define (test-on-final-simple runner)
      (define (print-count kind text)
        (let ((count (count-of 'test-on-final-simple runner kind)))
          (if (> count 0) (print-line "# of " text count))))
      (print-count 'pass "expected passes      ")
      (print-count 'xfail "expected failures    ")
      (print-count 'xpass "unexpected successes ")
      (print-count 'fail "unexpected failures  ")
      (print-count 'skip "skipped tests        "))))

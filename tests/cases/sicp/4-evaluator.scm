;;; In the manner of SICP's chapter 4: an evaluator that takes the names `eval` and `apply` for itself.
;;; heavy
(define (show . values) (write values) (newline))
(define apply-in-underlying-scheme apply)

(define-record-type compound (make-procedure parameters body environment) compound?
  (parameters procedure-parameters) (body procedure-body) (environment procedure-environment))

;; An environment is a list of frames, and a frame a list of (name . value).
(define (binding name environment)
  (cond ((null? environment) (error "Unbound variable" name))
        ((assq name (car environment)))
        (else (binding name (cdr environment)))))

(define (eval expression environment)
  (define (operand index) (list-ref expression index))
  (define (value-of x) (eval x environment))
  (cond ((symbol? expression) (cdr (binding expression environment)))
        ((not (pair? expression)) expression)
        (else
         (case (car expression)
           ((quote) (operand 1))
           ((if) (value-of (operand (if (value-of (operand 1)) 2 3))))
           ((lambda) (make-procedure (operand 1) (cddr expression) environment))
           ((set!) (set-cdr! (binding (operand 1) environment) (value-of (operand 2))))
           ((define)
            (let ((value (value-of `(lambda ,(cdr (operand 1)) ,@(cddr expression)))))
              (set-car! environment (cons (cons (car (operand 1)) value) (car environment)))))
           ((let) (value-of `((lambda ,(map car (operand 1)) ,@(cddr expression)) ,@(map cadr (operand 1)))))
           (else (apply (value-of (car expression)) (map value-of (cdr expression))))))))

(define (apply operator arguments)
  (if (compound? operator)
      (let ((environment (cons (map cons (procedure-parameters operator) arguments) (procedure-environment operator))))
        (fold-left (lambda (result form) (eval form environment)) false (procedure-body operator)))
      (apply-in-underlying-scheme operator arguments)))

(define global (list (map cons '(+ - * / = < list) (list + - * / = < list))))
(define (run . forms) (eval `(let () ,@forms) global))

(show (run '(define (factorial n) (if (= n 0) 1 (* n (factorial (- n 1))))) '(factorial 20))) ;=> (2432902008176640000)
(show (run '(define (harmonic n) (if (= n 0) 0 (+ (/ 1 n) (harmonic (- n 1))))) '(harmonic 10))) ;=> (7381/2520)
(show (run '(define (counter total) (lambda (step) (set! total (+ total step)) total))
           '(let ((add (counter 0.5))) (add 1/4) (list 'total (add 1e-3))))) ;=> ((total 0.751))
(show (guard (e (true 'failed)) (run '(+ 1 nowhere)))) ;=> (failed)

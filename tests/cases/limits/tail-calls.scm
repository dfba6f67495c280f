;;; A call in any tail position takes no space. Each loop is longer than the Hack heap.
;;; heavy
(define (show x) (write x) (newline))

(define turns 12000)
(define (through-if n) (if (= n 0) 'if (through-if (- n 1))))
(define (through-cond n) (cond ((= n 0) 'cond) ((- n 1) => through-cond)))
(define (through-case n) (case n ((0) 'case) (else (through-case (- n 1)))))
(define (through-logic n) (or (and (= n 0) 'logic) (and #t (through-logic (- n 1)))))
(define (through-let n) (let* ((m (- n 1))) (letrec ((k m)) (if (< k 0) 'let (begin n (through-let k))))))
(define (through-apply n) (if (= n 0) 'apply (apply through-apply (list (- n 1)))))
(define (through-call/cc n)
  (if (= n 0) 'call/cc (call-with-current-continuation (lambda (k) (through-call/cc (- n 1))))))
(show (map (lambda (loop) (loop turns))
           (list through-if through-cond through-case through-logic through-let through-apply through-call/cc)))
;=> (if cond case logic let apply call/cc)

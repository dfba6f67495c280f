;;; %apply for a Ribbit VM that has no primitive for it: build the instructions of the call, and run them.

(define (%apply procedure arguments)
  (let* ((jump (##rib 0 (##rib procedure 0 %symbol-tag) 0))
         (code (let push ((rest arguments) (count 0))
                 (if (##eqv? rest '())
                     (if-feature arity-check (##rib 3 count jump) jump)
                     (##rib 3 (##field0 rest) (push (##field1 rest) (##+ count 1)))))))
    ((##rib (##rib 0 0 code) '() %procedure-tag))))

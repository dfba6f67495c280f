;;; Finds the cycles and the shared parts of a datum, in one pass.
;;;
;;; The search marks each pair and vector with a visit. The pairs along one list share a visit.
;;;
;;;   visit   [is it still going on?, 0, 17]

(##include-once (ribbit "common/marks"))

;; A set of parts numbers them from 0, as they are added. The empty set is (). Any other is a pair, which %add-part uses up.
;; %part-number takes what %find-part gives, or a set, for the part that was added last.
(cond-expand
 ((primitive %identity-hash) (##include-once (ribbit "native/parts")))
 (else
  (define-integrable (%add-part x parts) (cons x parts))
  (define-integrable (%find-part x parts) (memq x parts))
  (define-integrable (%part-number found) (length (cdr found)))))

;; The set of the pairs and vectors in x that lead back to themselves or, with `shared?`, are met twice.
(define (%repeated-parts x shared?)
  (define (search found x)
    (if (##rib? x)
        (let* ((visit (##rib #t 0 %visit-tag))
               (found (follow found x visit)))
          (##field0-set! visit #f)
          found)
        found))
  (define (follow found x visit)
    (cond ((pair? x) (%mark! x visit) (follow (search found (##field0 x)) (##field1 x) visit))
          ((vector? x) (%mark! x visit) (%fold search found (%cells x)))
          ((and (##rib? x)
                (%tagged? (##field2 x) %visit-tag)
                (or shared? (##field0 (##field2 x)))
                (not (%find-part x found)))
           (%add-part x found))
          (else found)))
  (let ((found (search '() x)))
    (%restore-tags!)
    found))

(define (%circular? x)
  (pair? (%repeated-parts x #f)))

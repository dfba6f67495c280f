;;; Marks, for a walk over data that may be circular. Ribs have no addresses to hash, so the walk swaps the tag of
;;; each rib that it meets for a mark, and puts the tags back at the end.

;; A chain of [rib, its tag, the rest of the chain], or 0. It is global so that the tags can also
;; be put back after a search that was interrupted.
(define %marked 0)

(define (%mark! x mark)
  (if (not (%constant? x))
      (begin (set! %marked (##rib x (##field2 x) %marked))
             (##field2-set! x mark))))

(define (%restore-tags!)
  (if (##rib? %marked)
      (begin (##field2-set! (##field0 %marked) (##field1 %marked))
             (set! %marked (##field2 %marked))
             (%restore-tags!))))

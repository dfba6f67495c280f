;;; Queues that an item can leave from any place, in constant time.
;;;
;;;   link   (item previous . next)
;;;
;;; A queue is a ring of links, held by one whose item is #f. A link that is in no queue is a ring of one.

(define (make-link item)
  (let ((link (list item #f)))
    (connect! link link)
    link))

(define (make-queue) (make-link #f))

(define (link-item link) (car link))
(define (previous-link link) (car (cdr link)))
(define (next-link link) (cdr (cdr link)))

(define (connect! before after)
  (set-cdr! (cdr before) after)
  (set-car! (cdr after) before))

(define (unlink! link)
  (connect! (previous-link link) (next-link link))
  (connect! link link))

;; Takes the link from wherever it is. To come before the one that holds a queue is to be last in it.
(define (move-before! link after)
  (connect! (previous-link link) (next-link link))
  (connect! (previous-link after) link)
  (connect! link after))

;; Gives #f if the queue is empty.
(define (first-item queue) (link-item (next-link queue)))

(define (queue->list queue)
  (do ((link (previous-link queue) (previous-link link))
       (items '() (cons (link-item link) items)))
      ((eq? link queue) items)))

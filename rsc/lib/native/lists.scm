;;; R4RS 6.3, for a host whose primitives go through a whole list: %list-length and %push-all.

(define-override (reverse list)
  (%length 'reverse list)
  (%reverse-onto list '()))

(define-override (%append who list tail)
  (%length who list)
  (%reverse-onto (%reverse-onto list '()) tail))

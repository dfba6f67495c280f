(DEFINE (Depth STACK) (LENGTH (ITEMS stack)))

;;; Ribbit's programs ask for this to use primitives as values. Here the compiler wraps them where a host needs it.

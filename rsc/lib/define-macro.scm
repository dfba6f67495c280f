;;; Ribbit's programs ask for define-macro by this name. Here the compiler has it with every library.

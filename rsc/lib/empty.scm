;;; No library at all: a program has only the special forms and the host's primitives.

;; The Scheme prompt. It compiles for every host, with any library that has eval.
(repl)

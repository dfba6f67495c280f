#!/bin/sh
# Makes docs/images/classic.png, the picture of the REPL on the course's computer.
set -eu
cd "$(dirname "$0")/../.."

cargo run --quiet -- --board classic --display none --screenshot docs/images/classic.png <<'END'
(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))
(fact 30)
(car 5)
(define (mix a b)
    (quotient (+ (* 5 a) (* 3 b)) 8))
(define (tree x y u v n)
    (when (> n 0)
      (draw-line x y (+ x u) (+ y v))
      (do ((s -1 (+ s 2))) ((> s 1))
        (tree (+ x u) (+ y v)
              (mix u (* s v))
              (mix v (* s -1 u))
              (- n 1)))))
(tree 408 250 0 -54 9)
END

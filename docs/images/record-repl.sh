#!/bin/sh
# Records docs/images/repl.gif, the picture at the top of the README. The same sources give the same file.
set -eu
cd "$(dirname "$0")/../.."

# A NUL byte is a pause as long as one key.
line() {
    printf '%s\0\0\0\0\0\n\0\0\0\0\0\0\0\0' "$1"
}

{
    line '(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))'
    line '(fib 20)'
    line '(expt 2 100)'
    line '(list (/ 6 4) (sqrt 2) (sqrt -4))'
    line '(car 5)'
    line '(poke 1063 1)'
    line '(do ((x 0 (+ x 13))) ((> x 79)) (draw-line x 30 39 49) (sleep 150))'
    line '(exit)'
} | cargo run --quiet -- --display none --key-delay 55 --record docs/images/repl.gif

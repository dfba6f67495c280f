//! The Rust VM through the embedding interface. `docs/embedding.md` says how to put gsi beside it.

use criterion::Criterion;
use rsc::embed::{Interpreter, Value};

const DEFINITIONS: &str = "
  (define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
  (define (sum-with add n) (do ((i 0 (+ i 1)) (sum 0 (add sum i))) ((= i n) sum)))";

fn main() -> rsc::embed::Result<()> {
    // Criterion's warm-up would hide anything that only the first interpreter pays for.
    let start = std::time::Instant::now();
    let mut scheme = Interpreter::new();
    scheme.eval::<i64>("(+ 1 2)")?;
    println!("the first interpreter in the process, to its first result: {:.2?}\n", start.elapsed());

    scheme.eval::<()>(DEFINITIONS)?;
    scheme.register("rust-add", |_, (a, b): (i64, i64)| Ok(a + b))?;
    let add: Value = scheme.eval("+")?;

    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("embedding");
    group.bench_function("new interpreter", |bench| bench.iter(Interpreter::new));
    group.bench_function("call from Rust", |bench| bench.iter(|| scheme.call::<i64>(&add, (1, 2)).unwrap()));
    for text in ["(+ 1 2)", "(fib 30)", "(sum-with + 10000)", "(sum-with rust-add 10000)"] {
        group.bench_function(text, |bench| bench.iter(|| scheme.eval::<i64>(text).unwrap()));
    }
    group.finish();
    criterion.final_summary();
    Ok(())
}

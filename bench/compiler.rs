//! `rsc` on a small program and on the REPL, beside a run with no library at all.

use std::hint::black_box;

use criterion::Criterion;
use rsc::{Options, Source, compile};

const FIB: &[u8] = include_bytes!("fib.scm");
const REPL: &[u8] = include_bytes!("../roms/repl.scm");

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let mut group = criterion.benchmark_group("rsc");
    group.sample_size(20);
    for (name, program, target, library) in [
        ("baseline: no program, no library", &b""[..], "rvm", "empty"),
        ("fib for hack", FIB, "hack", "r4rs"),
        ("fib for js", FIB, "js", "r4rs"),
        ("REPL for hack", REPL, "hack", "r4rs"),
        ("REPL for js", REPL, "js", "r4rs"),
        ("R7RS REPL for js", REPL, "js", "r7rs"),
    ] {
        let mut options = Options::default();
        (options.target, options.libraries) = (target.into(), vec![library.into()]);
        let source = Source::Text { name, bytes: program };
        group.bench_function(name, |bench| bench.iter(|| compile(black_box(source), &options).unwrap()));
    }
    group.finish();
    criterion.final_summary();
}

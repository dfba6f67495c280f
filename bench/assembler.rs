//! The assembler and the disassembler on full ROMs, beside the least that any reader of the text must do.

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use hack_assembler::{assemble, disassemble};

const WORDS: usize = 30_000;

/// Ten words a block, as the course's VM translator writes them.
fn plain_source() -> String {
    let block = |n| {
        format!(
            "(L{n})\n@SP // pop\nAM=M-1\nD=M\n@v{}\nM=D+M\n@{n}\nD=D-A\n@L{}\nD;JGT\nM=0\n",
            n % 200,
            n / 2
        )
    };
    (0..WORDS / 10).map(block).collect()
}

/// Ten words a block, from nested macros with local labels, and data.
fn macro_source() -> String {
    let macros = ".board flat\n.var SP\n.macro branch jump, target\n@target\nD;jump\n.end\n\
                  .macro absolute address\n@address\nD=M\nbranch JGE, %done\nD=-D\n(%done)\n.end\n";
    let block = |n| format!("(L{n}) absolute SP + 1\nbranch JEQ, L{0}\n#L{0} / 3, 0x8000 | {n}, -1\n", n / 2);
    macros.to_owned() + &(0..WORDS / 10).map(block).collect::<String>()
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let mut group = criterion.benchmark_group("assembler");
    group.throughput(Throughput::Elements(WORDS as u64));
    let (plain, macros) = (plain_source(), macro_source());
    group.bench_function("baseline: copy each line", |bench| {
        bench.iter(|| black_box(&plain).lines().map(str::to_owned).collect::<Vec<_>>());
    });
    for (name, source) in [("course language", &plain), ("macros", &macros)] {
        group.bench_function(name, |bench| bench.iter(|| assemble("bench.asm", black_box(source)).unwrap()));
    }
    let image = assemble("bench.asm", &plain).unwrap().image;
    group.bench_function("disassemble", |bench| bench.iter(|| disassemble(black_box(&image))));
    group.finish();
    criterion.final_summary();
}

//! Each engine on each workload, with the plain one as the baseline, and the cost of translation.

use criterion::{Criterion, Throughput};
use hack_assembler::{Image, assemble};
use hack_emulator::{Engine, Machine, Stop};

const ENGINES: [Engine; 3] = [Engine::Step, Engine::Decoded, Engine::Fast];
const INSTRUCTIONS: u64 = 1_000_000;

/// Enough turns through a whole ROM for all of it to be translated.
const TURNS: u64 = 80;
/// Too few for any of it to be. The difference in time is an upper bound for the translation.
const COLD_TURNS: u64 = 28;

fn assembled(source: &str) -> Image {
    assemble("bench.asm", source).unwrap().image
}

fn start(image: &Image, engine: Engine) -> Machine {
    let mut machine = Machine::new(image);
    machine.set_engine(engine);
    machine
}

fn run(machine: &mut Machine, instructions: u64) {
    let limit = machine.cycles() + instructions * machine.cycles_per_instruction();
    assert_eq!(machine.run_unattended(limit), Stop::Limit);
}

/// A loop that fills the ROM with copies of a block. `#` is the copy's number.
fn full_rom(block: &str) -> Image {
    let words = block.split(' ').filter(|statement| !statement.starts_with('(')).count();
    let copies: String = (0..32_760 / words).map(|n| block.replace('#', &n.to_string()) + " ").collect();
    assembled(&format!("(TOP) @256 D=A @SP M=D {copies}@TOP 0;JMP").replace(' ', "\n"))
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let scheme = rsc::Source::File(concat!(env!("CARGO_MANIFEST_DIR"), "/bench/forever.scm").as_ref());
    for (name, image) in [
        ("stack.asm", assembled(include_str!("stack.asm"))),
        ("sieve.asm", assembled(include_str!("sieve.asm"))),
        ("forever.scm", rsc::compile_rom(scheme, &rsc::Options::default()).unwrap()),
    ] {
        let mut group = criterion.benchmark_group(name);
        group.throughput(Throughput::Elements(INSTRUCTIONS));
        for engine in ENGINES {
            let mut machine = start(&image, engine);
            group.bench_function(format!("{engine:?}"), |bench| {
                bench.iter(|| run(&mut machine, INSTRUCTIONS))
            });
        }
    }

    let compare = "@SP AM=M+1 A=A-1 M=D @SP AM=M-1 D=M A=A-1 D=M-D M=-1 @L# D;JLT @SP A=M-1 M=0 (L#)";
    for (name, image) in [
        ("full ROM of stack code, from cold", full_rom(compare)),
        ("full ROM of computed jumps, from cold", full_rom("@L# D=A @1 A=D+M 0;JMP (L#)")),
        ("full ROM of branches that alternate, from cold", full_rom("@1 MD=!M @L# D;JLT D=D+1 (L#)")),
    ] {
        let mut group = criterion.benchmark_group(name);
        group.sample_size(20);
        for engine in ENGINES {
            group.bench_function(format!("{engine:?}"), |bench| {
                bench.iter(|| run(&mut start(&image, engine), TURNS * 0x8000));
            });
        }
        group.bench_function("Fast, before it translates", |bench| {
            bench.iter(|| run(&mut start(&image, Engine::Fast), COLD_TURNS * 0x8000));
        });
    }
    criterion.final_summary();
}

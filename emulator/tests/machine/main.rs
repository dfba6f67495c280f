//! Tests of the whole machine, through the crate's interface.

mod boards;
mod cpu;
mod disk;
mod engines;
mod history;
mod keyboard;
mod screen;
mod signals;
mod timeline;
mod waiting;

use hack_emulator::{Engine, Machine};

const ENGINES: [Engine; 3] = [Engine::Step, Engine::Decoded, Engine::Fast];

const HALT: &str = "(END) @END 0;JMP";

/// A machine for a program whose statements are separated by blanks.
fn classic(program: &str) -> Machine {
    build("", program)
}

fn flat(program: &str) -> Machine {
    build(".board flat\n", program)
}

fn build(header: &str, program: &str) -> Machine {
    let source = header.to_owned() + &program.split_whitespace().collect::<Vec<_>>().join("\n");
    Machine::new(
        &hack_assembler::assemble("test.asm", &source).unwrap_or_else(|error| panic!("{error}")).image,
    )
}

/// One such machine for each engine.
fn on_each_engine(make: impl Fn() -> Machine) -> [Machine; 3] {
    ENGINES.map(|engine| {
        let mut machine = make();
        machine.set_engine(engine);
        machine
    })
}

/// Statements that take `2 * turns + 2` instructions and change only A and D.
fn delay(label: &str, turns: u16) -> String {
    format!("@{turns} D=A ({label}) @{label} D=D-1;JGT")
}

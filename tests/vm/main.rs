//! The Ribbit VM on the Hack machine: its instruction budgets, its collector, its primitives and its ROM.
//!
//! The language itself is tested in `tests/language`, there too with a collection at every allocation.

mod budgets;
mod classic;
mod collector;
mod flonum_functions;
mod flonum_table;
mod flonums;
mod packed;
mod pictures;
mod primitives;
mod program;
mod recovery;
mod rom;
#[path = "../support/mod.rs"]
mod support;
mod threads;

use std::process::ExitCode;

fn main() -> ExitCode {
    let trials = [
        budgets::trials(),
        classic::trials(),
        collector::trials(),
        flonum_functions::trials(),
        flonums::trials(),
        packed::trials(),
        pictures::trials(),
        primitives::trials(),
        recovery::trials(),
        rom::trials(),
        threads::trials(),
    ];
    support::tools::run(trials.into_iter().flatten().collect())
}

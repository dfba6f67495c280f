//! The Scheme language on every host: the cases in `tests/cases`, bignums against a Rust crate,
//! and the outside conformance files.

mod bignums;
mod case;
mod conformance;
mod dialects;
mod host;
mod malformed;
mod matrix;
mod places;
#[path = "../support/mod.rs"]
mod support;

use std::process::ExitCode;

fn main() -> ExitCode {
    support::tools::run(
        [
            matrix::trials(),
            bignums::trials(),
            conformance::trials(),
            dialects::trials(),
            malformed::trials(),
            places::trials(),
        ]
        .into_iter()
        .flatten()
        .collect(),
    )
}

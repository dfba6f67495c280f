//! The Scheme language on every host: the cases in `tests/cases`, numbers against those of Rust,
//! and the outside conformance files.

mod bignums;
mod bits;
mod case;
mod classic;
mod conformance;
mod dialects;
mod host;
mod malformed;
mod matrix;
mod native;
mod places;
mod srfis;
#[path = "../support/mod.rs"]
mod support;
mod tower;

use std::process::ExitCode;

fn main() -> ExitCode {
    support::tools::run(
        [
            matrix::trials(),
            bignums::trials(),
            bits::trials(),
            tower::trials(),
            classic::trials(),
            conformance::trials(),
            dialects::trials(),
            malformed::trials(),
            native::trials(),
            places::trials(),
            srfis::trials(),
        ]
        .into_iter()
        .flatten()
        .collect(),
    )
}

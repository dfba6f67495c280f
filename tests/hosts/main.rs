//! The RIBN hosts from the outside: encodings and conventions, source forms, packaging, and foreign host files.
//!
//! The language itself is tested on each host in `tests/language`.

#[cfg(target_os = "linux")]
mod blocks;
mod build;
mod built_in;
mod c_interface;
mod compiled;
#[cfg(target_os = "linux")]
mod console;
mod flonums;
mod foreign;
mod forms;
#[path = "../support/mod.rs"]
mod support;
mod x86;
mod x86_data;

use std::process::ExitCode;

fn main() -> ExitCode {
    support::tools::run(
        [
            #[cfg(target_os = "linux")]
            blocks::trials(),
            built_in::trials(),
            c_interface::trials(),
            compiled::trials(),
            #[cfg(target_os = "linux")]
            console::trials(),
            flonums::trials(),
            foreign::trials(),
            forms::trials(),
            x86::trials(),
            x86_data::trials(),
        ]
        .into_iter()
        .flatten()
        .collect(),
    )
}

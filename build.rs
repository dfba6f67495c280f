//! Compiles the REPL's ROM into the `hack` command, so that the prompt is there at once.

use std::path::{Path, PathBuf};
use std::{env, fs};

use rsc::{Options, Source};

const REPL: &str = "roms/repl.scm";

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed={REPL}");
    // A mistake in the library must not stop the build of the tools for finding it. With no ROM, `hack`
    // compiles the REPL when it starts, and shows the mistake then.
    let rom = match rsc::compile(Source::File(Path::new(REPL)), &Options::default()) {
        Ok(output) => output.bytes,
        Err(_) => {
            println!("cargo::warning={REPL} does not compile: run `hack` to see why");
            Vec::new()
        }
    };
    fs::write(PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join("repl.rom"), rom)
}

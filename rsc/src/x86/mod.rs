//! The x86 host's way from its specialised source to a static i386 Linux executable.

pub mod packed;

use std::process::Command;

use crate::error::Result;
use crate::host::tools::{self, Scratch};
use crate::options::Options;

/// Carries out `-m` and `-x`. With `-m` alone the output is the decompressor's source, with its data.
pub fn package(source: &str, options: &Options) -> Result<Vec<u8>> {
    if options.minify {
        return assemble(&format!("%define UNPACKED_AT 0x20000\n{source}"));
    }
    if options.executable { assemble(source) } else { Ok(source.into()) }
}

fn assemble(source: &str) -> Result<Vec<u8>> {
    let scratch = Scratch::new()?;
    scratch.write("rvm.asm", source)?;
    let mut nasm = Command::new("nasm");
    nasm.args(["-f", "bin", "-o", "rvm", "rvm.asm"]).current_dir(scratch.path(""));
    tools::run(&mut nasm, "nasm")?;
    scratch.read("rvm")
}

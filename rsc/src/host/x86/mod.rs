//! The x86 host's way from its specialised source to a static i386 Linux executable.

mod mixer;
pub mod packed;

use std::process::Command;

use super::tools::{self, Scratch};
use crate::error::Result;
use crate::options::Options;

pub const SOURCE: &str = include_str!("../../../hosts/asm/rvm.asm");

/// Carries out `-m` and `-x`. With `-m` alone the output is the decompressor's source, with its data.
pub fn package(source: &str, options: &Options) -> Result<Vec<u8>> {
    let packed = if options.minify { pack(source)? } else { None };
    let source = packed.as_deref().unwrap_or(source);
    if options.executable { assemble(source) } else { Ok(source.into()) }
}

/// `None` if the program is too large to be packed.
fn pack(source: &str) -> Result<Option<String>> {
    let bytes = assemble(&format!("%define UNPACKED_AT {}\n{source}", mixer::UNPACKED_AT))?;
    let parts = bytes.split_first_chunk().filter(|(_, image)| image.len() <= mixer::LARGEST_IMAGE);
    Ok(parts.map(|(memory_end, image)| mixer::self_extracting(image, u32::from_le_bytes(*memory_end))))
}

fn assemble(source: &str) -> Result<Vec<u8>> {
    let scratch = Scratch::new()?;
    scratch.write("rvm.asm", source)?;
    let mut nasm = Command::new("nasm");
    nasm.args(["-f", "bin", "-o", "rvm", "rvm.asm"]).current_dir(scratch.path(""));
    tools::run(&mut nasm, "nasm")?;
    scratch.read("rvm")
}

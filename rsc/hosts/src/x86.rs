//! The x86 host's way from its specialised source to a static i386 Linux executable.

use crate::Tools;
use crate::packers::x86_mixer as mixer;
use rsc_front::error::Result;
use rsc_front::options::Options;

pub const SOURCE: &str = include_str!("../asm/rvm.asm");

/// Carries out `-m` and `-x`. With `-m` alone the output is the decompressor's source, with its data.
pub fn package(source: &str, options: &Options, tools: &dyn Tools) -> Result<Vec<u8>> {
    let packed = if options.minify { pack(source, tools)? } else { None };
    let source = packed.as_deref().unwrap_or(source);
    if options.executable { tools.assemble_x86(&with_short_lines(source)) } else { Ok(source.into()) }
}

/// `None` if the program is too large to be packed.
fn pack(source: &str, tools: &dyn Tools) -> Result<Option<String>> {
    let bytes = tools.assemble_x86(&format!(
        "%define UNPACKED_AT {}\n{}",
        mixer::UNPACKED_AT,
        with_short_lines(source)
    ))?;
    let parts = bytes.split_first_chunk().filter(|(_, image)| image.len() <= mixer::LARGEST_IMAGE);
    Ok(parts.map(|(memory_end, image)| mixer::self_extracting(image, u32::from_le_bytes(*memory_end))))
}

/// Splits a long `db` of numbers, such as the RIBN: nasm takes about two hundred bytes for each one in a line.
fn with_short_lines(source: &str) -> String {
    const NUMBERS_A_LINE: usize = 1024;
    let mut text = String::new();
    for line in source.split_inclusive('\n') {
        let is_numbers =
            |rest: &str| rest.trim_end().bytes().all(|byte| byte.is_ascii_digit() || byte == b',');
        if !line.trim_start().strip_prefix("db ").is_some_and(is_numbers) {
            text += line;
            continue;
        }
        for (index, number) in line.split(',').enumerate() {
            text += match index {
                0 => "",
                _ if index % NUMBERS_A_LINE == 0 => "\n    db ",
                _ => ",",
            };
            text += number;
        }
    }
    text
}

//! The x86 host's way from its chapters to one source, and from that, specialised, to an i386 Linux executable.

use std::path::Path;

use crate::Tools;
use crate::packers::x86_mixer as mixer;
use rsc_front::error::Result;
use rsc_front::files;
use rsc_front::options::Options;
use rsc_front::source::{Sources, Span};

pub const SOURCE: &str = include_str!("../asm/rvm.asm");

macro_rules! chapters {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../asm/", $name)))),*] };
}

const CHAPTERS: &[(&str, &str)] = chapters!(
    "settings.asm" "data.asm" "executable.asm" "decode-packed.asm" "decode.asm" "boot.asm"
    "compact-interpreter.asm" "fast-interpreter.asm" "calls.asm" "faults.asm"
    "primitives.asm" "system.asm" "checked.asm" "lists.asm" "arrays.asm" "sequences.asm" "hashes.asm"
    "flonums.asm" "limbs.asm" "multiply.asm" "divide.asm" "bignums.asm" "arithmetic.asm" "tables.asm"
    "streams.asm" "buffers.asm" "files.asm" "collector.asm" "nursery.asm" "memory.asm"
);

/// Gives a host file with its chapters in place of the lines that include them, so that their annotations count.
///
/// A file that the user gave has a `path`, and its chapters lie beside it.
pub fn join_chapters(sources: &mut Sources, file: u32, path: Option<&Path>) -> Result<u32> {
    let (text, mut joined, mut start) = (sources.text(file), String::new(), 0);
    for line in text.split_inclusive('\n') {
        let name = line.strip_prefix("include \"").and_then(|rest| Some(rest.split_once('"')?.0));
        if let (Some(name), Some(path)) = (name, path) {
            let place = Span { file, start, end: start + line.trim_end().len() as u32 };
            let chapter = files::read_file(sources, &path.with_file_name(name), Some(place))?;
            joined.extend([sources.text(chapter).trim_end(), "\n"]);
        } else {
            joined +=
                CHAPTERS.iter().find(|chapter| Some(chapter.0) == name).map_or(line, |chapter| chapter.1);
        }
        start += line.len() as u32;
    }
    if joined == *text {
        return Ok(file);
    }
    let name = format!("{}, with its chapters", sources.name(file));
    Ok(sources.add(name, joined))
}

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

//! Puts the program into the VM's source, and assembles the two.

use hack_assembler::{Format, Image, Source};
use rvm_hack::{Linked, Usage};

use super::generator::generate;
use super::report::{ROM_WORDS, report, summary};
use super::resident::{RESIDENT, pack_library};
use rsc_front::annotation::{Features, HostFile};
use rsc_front::error::{Diagnostic, Result};
use rsc_front::files;
use rsc_front::ir::{Constant, Program};
use rsc_front::options::Options;
use rsc_front::source::Sources;
use rsc_front::source::Span;
use rsc_front::{Compilation, Emitted, Platform};

const VM_NAME: &str = "rvm.asm";
const FIXNUM_BITS: u32 = 15;

/// Only the assembler can tell exactly how much too large a program is, but it has limits of its own.
const MOST_WORDS_ASSEMBLED: usize = 2 * ROM_WORDS;

/// The VM's feature that unpacks procedures. Turning it on by hand packs the whole library.
const PACKED: &str = "hack/packed";

/// A way to fit a program into the ROM.
struct Attempt {
    smallest: bool,
    /// If the library is packed, the names of the procedures that are not.
    resident: Option<&'static str>,
}

/// From the fastest to the smallest. A program gets the first that fits.
const ATTEMPTS: [Attempt; 5] = [
    Attempt { smallest: false, resident: None },
    Attempt { smallest: true, resident: None },
    Attempt { smallest: false, resident: Some(RESIDENT) },
    Attempt { smallest: true, resident: Some(RESIDENT) },
    Attempt { smallest: true, resident: Some("") },
];

pub struct Rom {
    assembly: String,
    /// With its symbols and sources.
    pub image: Image,
    report: String,
}

impl Rom {
    /// The output file for the ending in the options: `.asm`, `.hack`, `.hex` or `.rom`.
    pub fn emit(self, options: &Options) -> Emitted {
        let bytes = match options.format.as_deref().unwrap_or("rom").to_ascii_lowercase().as_str() {
            "asm" => self.assembly.into_bytes(),
            "hack" => self.image.encode(Format::Hack),
            "hex" => self.image.encode(Format::Hex),
            _ => self.image.encode(Format::Rom),
        };
        Emitted { bytes, report: self.report }
    }
}

/// Reads the VM's source, or the one that the options name in its place.
pub fn platform(compilation: &mut Compilation) -> Result<Platform> {
    let file = match &compilation.options.host_file {
        Some(path) => files::read_file(&mut compilation.sources, path, None)?,
        None => compilation.sources.add(VM_NAME, rvm_hack::source()),
    };
    let host = HostFile::parse(&compilation.sources, file)?;
    Ok(Platform { host, fixnum_bits: FIXNUM_BITS, loops_are_jumps: true })
}

/// Generates the program's ribs, and assembles them with the VM.
pub fn build(program: &Program, host: &HostFile, sources: &Sources, options: &Options) -> Result<Rom> {
    let features = Features::from(program.features.clone());
    let primitives: Vec<String> =
        host.primitive_names().into_iter().filter(|name| features.is_on(name)).map(String::from).collect();
    let (graph, main) = generate(program, sources, host, &primitives)?;

    let is_allowed = |attempt: &&Attempt| match attempt.resident {
        _ if features.is_on(PACKED) => attempt.resident == Some(""),
        None => attempt.smallest || !options.minify,
        Some(_) => (attempt.smallest || !options.minify) && host.knows(PACKED),
    };
    let mut attempts = ATTEMPTS.iter().filter(is_allowed).peekable();
    let mut failure = None;
    while let Some(attempt) = attempts.next() {
        let mut graph = graph.clone();
        if let Some(resident) = attempt.resident {
            pack_library(&mut graph, main, resident, sources);
        }
        let linked = rvm_hack::link(graph, main, features.is_on("hack/symbol-table"), attempt.smallest);
        let usage = linked.usage();
        let most_words = if attempts.peek().is_some() { ROM_WORDS } else { MOST_WORDS_ASSEMBLED };
        if usage.total() > most_words {
            failure = Some(too_large("more than ", usage.total(), &usage));
            continue;
        }
        let lines = inject(host, &features, &primitives, &linked)?;
        let assembly: String = lines.iter().flat_map(|(line, _)| [line, "\n"]).collect();
        match hack_assembler::assemble(VM_NAME, &assembly) {
            Ok(assembled) => {
                let mut image = assembled.image;
                let file =
                    |file| Source { name: sources.name(file).into(), text: sources.text(file).to_string() };
                linked.annotate(&mut image, file);
                return Ok(Rom { report: report(&usage, image.words.len(), sources), assembly, image });
            }
            Err(error) if let Some(excess) = error.excess_words => {
                failure = Some(too_large("", ROM_WORDS + excess, &usage));
            }
            Err(error) => {
                return Err(Diagnostic::new("the VM's assembly has a mistake").help(error.to_string()));
            }
        }
    }
    Err(failure.expect("the last attempt is always made"))
}

/// Part of the message for a program that does not fit.
pub const TOO_LARGE: &str = "words too large for the ROM";

fn too_large(bound: &str, words: usize, usage: &Usage) -> Diagnostic {
    let excess = words - ROM_WORDS;
    Diagnostic::new(format!(
        "the program is {bound}{excess} {TOO_LARGE}: it needs {bound}{words} of {ROM_WORDS}"
    ))
    .help(summary(usage, words))
}

fn inject(
    host: &HostFile,
    features: &Features,
    primitives: &[String],
    linked: &Linked,
) -> Result<Vec<(String, Span)>> {
    let mut answer =
        |call: &rsc_front::annotation::Call| (call.function == "program").then(|| Ok(linked.assembly()));
    let mut features = features.clone();
    features.set(PACKED, Constant::Boolean(linked.is_packed()));
    Ok(host.render(&features, primitives, &mut answer)?.clean_lines("//"))
}

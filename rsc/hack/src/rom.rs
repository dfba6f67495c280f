//! Puts the program into the VM's source, and assembles the two.

use hack_assembler::{Format, Image, Source};
use rvm_hack::{Linked, Usage};

use super::generator::generate;
use super::report::{ROM_WORDS, report, summary};
use rsc_front::annotation::{Features, HostFile};
use rsc_front::error::{Diagnostic, Result};
use rsc_front::files;
use rsc_front::ir::Program;
use rsc_front::options::Options;
use rsc_front::source::Sources;
use rsc_front::source::Span;
use rsc_front::{Compilation, Emitted, Platform};

const VM_NAME: &str = "rvm.asm";
const FIXNUM_BITS: u32 = 15;

/// Only the assembler can tell exactly how much too large a program is, but it has limits of its own.
const MOST_WORDS_ASSEMBLED: usize = 2 * ROM_WORDS;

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
    Ok(Platform { host, fixnum_bits: FIXNUM_BITS, loops_are_jumps: true, loads_on_demand: true })
}

/// Generates the program's ribs, and assembles them with the VM.
pub fn build(program: &Program, host: &HostFile, sources: &Sources, options: &Options) -> Result<Rom> {
    let features = Features::from(program.features.clone());
    let primitives: Vec<String> =
        host.primitive_names().into_iter().filter(|name| features.is_on(name)).map(String::from).collect();
    let (graph, main) = generate(program, sources, host, &primitives)?;

    // A program that does not fit as it is fastest gets a second try as it is smallest.
    let mut smallest = options.minify;
    loop {
        let linked = rvm_hack::link(graph.clone(), main, features.is_on("hack/symbol-table"), smallest);
        let usage = linked.usage();
        if usage.total() > MOST_WORDS_ASSEMBLED {
            if !std::mem::replace(&mut smallest, true) {
                continue;
            }
            return Err(too_large("more than ", usage.total(), &usage));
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
            Err(error) => match error.excess_words {
                Some(_) if !smallest => smallest = true,
                Some(excess) => return Err(too_large("", ROM_WORDS + excess, &usage)),
                None => {
                    let cause = error.to_string();
                    return Err(Diagnostic::new("the VM's assembly has a mistake").help(cause));
                }
            },
        }
    }
}

fn too_large(bound: &str, words: usize, usage: &Usage) -> Diagnostic {
    let excess = words - ROM_WORDS;
    Diagnostic::new(format!(
        "the program is {bound}{excess} words too large for the ROM: it needs {bound}{words} of {ROM_WORDS}"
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
    Ok(host.render(features, primitives, &mut answer)?.clean_lines("//"))
}

//! Puts the program into the VM's source, and assembles the two.

use hack_assembler::{Format, Image, Source};
use rvm_hack::{Linked, Usage};

use super::generator::generate;
use super::report::{ROM_WORDS, report, summary};
use crate::annotation::{Features, HostFile};
use crate::compile::{Compilation, Output, with_compilation};
use crate::error::{Diagnostic, Error, Result};
use crate::files;
use crate::options::Options;
use crate::source::Span;

const VM_NAME: &str = "rvm.asm";

/// Only the assembler can tell exactly how much too large a program is, but it has limits of its own.
const MOST_WORDS_ASSEMBLED: usize = 2 * ROM_WORDS;

struct Rom {
    assembly: String,
    image: Image,
    report: String,
}

/// The output file for the ending in the options: `.asm`, `.hack`, `.hex` or `.rom`.
pub fn emit(compilation: &mut Compilation) -> Result<Output> {
    let ending = compilation.options.format.as_deref().unwrap_or("rom").to_ascii_lowercase();
    let format = match ending.as_str() {
        "asm" => None,
        "hack" => Some(Format::Hack),
        "hex" => Some(Format::Hex),
        _ => Some(Format::Rom),
    };
    let Rom { assembly, image, report } = build(compilation)?;
    let bytes = format.map_or_else(|| assembly.into_bytes(), |format| image.encode(format));
    Ok(Output { bytes, report, ..Output::default() })
}

/// Compiles a program for the Hack machine, whatever target `options` names, to a ROM with its symbols and sources.
pub fn compile_rom(source: crate::Source, options: &Options) -> std::result::Result<Image, Error> {
    let options = Options { target: "hack".into(), ..options.clone() };
    with_compilation(source, &options, |compilation| Ok(build(compilation)?.image))
}

fn build(compilation: &mut Compilation) -> Result<Rom> {
    let file = match &compilation.options.host_file {
        Some(path) => files::read_file(&mut compilation.sources, path, None)?,
        None => compilation.sources.add(VM_NAME, rvm_hack::source()),
    };
    let mut host = HostFile::parse(&compilation.sources, file)?;
    let program = compilation.analyze(&mut host)?;
    let sources = &compilation.sources;
    let features = Features::from(program.features.clone());
    let primitives: Vec<String> =
        host.primitive_names().into_iter().filter(|name| features.is_on(name)).map(String::from).collect();
    let (graph, main) = generate(&program, sources, &host, &primitives)?;

    // A program that does not fit as it is fastest gets a second try as it is smallest.
    let mut smallest = compilation.options.minify;
    loop {
        let linked = rvm_hack::link(graph.clone(), main, features.is_on("hack/symbol-table"), smallest);
        let usage = linked.usage();
        if usage.total() > MOST_WORDS_ASSEMBLED {
            if !std::mem::replace(&mut smallest, true) {
                continue;
            }
            return Err(too_large("more than ", usage.total(), &usage));
        }
        let lines = inject(&host, &features, &primitives, &linked)?;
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
        |call: &crate::annotation::Call| (call.function == "program").then(|| Ok(linked.assembly()));
    Ok(host.render(features, primitives, &mut answer)?.clean_lines("//"))
}

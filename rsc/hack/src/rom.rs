//! Puts the program into the VM's source, and assembles the two.

use hack_assembler::{Board, Format, Image, Source, SymbolKind};
use rvm_hack::{Goal, Linked, Usage};

use super::fewer_numbers::{NO_TOWER_WITH_EVAL, TOWER};
use super::generator::generate;
use super::report::{report, summary};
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
            "asm" if self.image.board == Board::Classic => {
                rvm_hack::course_assembly(&self.image).into_bytes()
            }
            "asm" => self.assembly.into_bytes(),
            "hack" => self.image.encode(Format::Hack),
            "hex" => self.image.encode(Format::Hex),
            _ => rvm_hack::without_numbered_labels(self.image).encode(Format::Rom),
        };
        Emitted { bytes, report: self.report }
    }
}

fn board(options: &Options) -> Result<Board> {
    options.board.parse().map_err(Diagnostic::new)
}

/// Reads the VM's source, or the one that the options name in its place.
pub fn platform(compilation: &mut Compilation) -> Result<Platform> {
    let file = match &compilation.options.host_file {
        Some(path) => files::read_file(&mut compilation.sources, path, None)?,
        None => compilation.sources.add(VM_NAME, rvm_hack::source_for(board(&compilation.options)?)),
    };
    let host = HostFile::parse(&compilation.sources, file)?;
    Ok(Platform { host, fixnum_bits: FIXNUM_BITS, loops_are_jumps: true })
}

/// Generates the program's ribs, and assembles them with the VM.
pub fn build(program: &Program, host: &HostFile, sources: &Sources, options: &Options) -> Result<Rom> {
    let features = Features::from(program.features.clone());
    let primitives: Vec<String> =
        host.primitive_names().into_iter().filter(|name| features.is_on(name)).map(String::from).collect();
    let board = board(options)?;
    if board == Board::Classic && features.is_on("eval") && TOWER.iter().any(|kind| features.is_on(kind)) {
        return Err(Diagnostic::new(NO_TOWER_WITH_EVAL));
    }
    let (graph, main) = generate(program, sources, host, board, &primitives)?;

    let is_allowed = |attempt: &&Attempt| match attempt.resident {
        // Packed code is data, which takes twice the room in the classic board's ROM.
        _ if board == Board::Classic => attempt.resident.is_none() && (attempt.smallest || !options.minify),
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
        let [has_symbol_table, has_font] =
            ["hack/symbol-table", "%put-glyph!"].map(|name| features.is_on(name));
        let goal = Goal { board, has_symbol_table, has_font, smallest: attempt.smallest };
        let mut linked = rvm_hack::link(graph, main, goal);
        if let Some((ribs, most)) = linked.excess_ribs() {
            return Err(Diagnostic::new(format!(
                "the program's constants and symbols are {ribs} ribs, and the classic board's RAM has room for {most}"
            )));
        }
        let usage = linked.usage();
        // Only the assembler can tell exactly how much too large a program is, but it has limits of its own.
        let most_words = board.rom_capacity() * if attempts.peek().is_some() { 1 } else { 2 };
        if usage.total() > most_words {
            failure = Some(too_large("more than ", usage.total(), board, &usage));
            continue;
        }
        let lines = inject(host, &features, &primitives, &linked)?;
        let assembly: String = lines.iter().flat_map(|(line, _)| [line, "\n"]).collect();
        match hack_assembler::assemble(VM_NAME, &assembly) {
            Ok(assembled) => {
                let mut image = assembled.image;
                refuse_new_variables(&image)?;
                let file =
                    |file| Source { name: sources.name(file).into(), text: sources.text(file).to_string() };
                linked.annotate(&mut image, file);
                return Ok(Rom {
                    report: report(&linked.usage(), image.words.len(), board, sources),
                    assembly,
                    image,
                });
            }
            Err(error) if let Some(excess) = error.excess_words => {
                failure = Some(too_large("", board.rom_capacity() + excess, board, &usage));
            }
            Err(error) => {
                return Err(Diagnostic::new(MISTAKE).help(error.to_string()));
            }
        }
    }
    Err(failure.expect("the last attempt is always made"))
}

/// For the classic board the assembler makes a variable of any unknown name, and its word would be part of a rib.
fn refuse_new_variables(image: &Image) -> Result<()> {
    let end = image.symbol("END_OF_VARIABLES").unwrap_or(i64::MAX);
    match image.symbols.iter().find(|symbol| symbol.kind == SymbolKind::Variable && symbol.value > end) {
        Some(unknown) => Err(Diagnostic::new(MISTAKE).help(format!("`{}` is not defined", unknown.name))),
        None => Ok(()),
    }
}

const MISTAKE: &str = "the VM's assembly has a mistake";

/// Part of the message for a program that does not fit.
pub const TOO_LARGE: &str = "words too large for the ROM";

fn too_large(bound: &str, words: usize, board: Board, usage: &Usage) -> Diagnostic {
    let (excess, capacity) = (words - board.rom_capacity(), board.rom_capacity());
    Diagnostic::new(format!(
        "the program is {bound}{excess} {TOO_LARGE}: it needs {bound}{words} of {capacity}"
    ))
    .help(summary(usage, words, board))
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

//! `hack asm` and `hack disasm`.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, anyhow};
use hack_assembler::{Format, Image, SymbolKind, disassemble, read_text};

use crate::options::BoardOptions;
use crate::program::{Program, with_ending};
use crate::report::check_output;
use crate::status;
use hack_views::streams;
use hack_views::streams::cannot_write;

#[derive(clap::Args)]
pub struct Assemble {
    /// The program: a .asm file, or a .hack, .hex or .rom file to convert
    file: PathBuf,
    /// Where to write it: a .hack, .rom or .hex file, or - for standard output [default: FILE.hack]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Show the first word of this file that differs from ours. Nothing is written, unless with -o
    #[arg(long, value_name = "FILE.hack")]
    compare: Option<PathBuf>,
    /// Print the program's labels, variables and constants
    #[arg(long)]
    symbols: bool,
    #[command(flatten)]
    board: BoardOptions,
}

#[derive(clap::Args)]
pub struct Disassemble {
    /// The program: a .hack, .hex, .rom or .asm file
    file: PathBuf,
    /// Where to write the assembly [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    board: BoardOptions,
}

impl Assemble {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let file = with_ending(&self.file, "asm").unwrap_or(self.file);
        let output = self.output.or_else(|| self.compare.is_none().then(|| file.with_extension("hack")));
        let format = output.as_deref().map(output_format).transpose()?;
        let mut program = Program::load(&file, self.board)?;
        program.inputs.extend(self.compare.clone());
        if let Some((output, format)) = output.zip(format) {
            write(&output, &program.image.encode(format), &program)?;
        }
        if self.symbols {
            streams::print(symbol_table(&program.image))?;
        }
        self.compare.map_or(Ok(ExitCode::SUCCESS), |other| compare_with(&other, &program.image))
    }
}

fn output_format(output: &Path) -> anyhow::Result<Format> {
    let format = if output == Path::new("-") { Some(Format::Hack) } else { Format::of_path(output) };
    format.with_context(|| format!("{} does not end in .hack, .rom or .hex", output.display()))
}

fn symbol_table(image: &Image) -> String {
    let kinds = [
        (SymbolKind::Label, "label"),
        (SymbolKind::Variable, "variable"),
        (SymbolKind::Constant, "constant"),
    ];
    let mut table = String::new();
    for (kind, noun) in kinds {
        let mut symbols: Vec<_> = image.symbols.iter().filter(|symbol| symbol.kind == kind).collect();
        symbols.sort_by_key(|symbol| symbol.value);
        table
            .extend(symbols.iter().map(|symbol| format!("{noun:<8} {:>6}  {}\n", symbol.value, symbol.name)));
    }
    table
}

fn compare_with(file: &Path, image: &Image) -> anyhow::Result<ExitCode> {
    let colour = streams::takes_colour(&io::stderr());
    let other = match Format::of_path(file) {
        Some(_) => hack_assembler::load(file, Some(image.board)).map(|assembly| assembly.image),
        // A student's assembler may call its output anything.
        None => {
            let text = read_text(file).with_context(|| format!("cannot read {}", file.display()))?;
            Image::decode(&file.to_string_lossy(), text.as_bytes(), Format::Hack, image.board)
        }
    };
    let other = other.map_err(|error| anyhow!(error.render(colour)))?;
    let Some(difference) = hack_assembler::first_difference(image, &other.words, file) else {
        streams::print(format!("{} matches, in {1} of {1} words\n", file.display(), image.words.len()))?;
        return Ok(ExitCode::SUCCESS);
    };
    writeln!(io::stderr(), "{}", difference.render(colour)).ok();
    Ok(ExitCode::from(status::FAILED))
}

impl Disassemble {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let program = Program::load(&self.file, self.board)?;
        write(
            self.output.as_deref().unwrap_or(Path::new("-")),
            disassemble(&program.image).as_bytes(),
            &program,
        )
    }
}

/// Writes `output`, unless it is a file that the program came from.
fn write(output: &Path, contents: &[u8], program: &Program) -> anyhow::Result<ExitCode> {
    if output == Path::new("-") {
        streams::print(contents)?;
    } else {
        check_output(output, &program.inputs)?;
        fs::write(output, contents).with_context(|| cannot_write(output))?;
    }
    Ok(ExitCode::SUCCESS)
}

//! `hack asm` and `hack disasm`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Context;
use hack_assembler::{Board, Format, disassemble};

use crate::program::Program;
use crate::report::{cannot_write, check_output};
use crate::streams;

#[derive(clap::Args)]
pub struct Assemble {
    /// The program: a .asm file, or a .hack, .hex or .rom file to convert
    file: PathBuf,
    /// Where to write it: a .hack, .rom or .hex file, or - for standard output [default: FILE.hack]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The board of a .hack or .hex file: classic or flat
    #[arg(long)]
    board: Option<Board>,
}

#[derive(clap::Args)]
pub struct Disassemble {
    /// The program: a .hack, .hex, .rom or .asm file
    file: PathBuf,
    /// Where to write the assembly [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The board of a .hack or .hex file: classic or flat
    #[arg(long)]
    board: Option<Board>,
}

impl Assemble {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let output = self.output.unwrap_or_else(|| self.file.with_extension("hack"));
        let format = if output == Path::new("-") { Some(Format::Hack) } else { Format::of_path(&output) };
        let format =
            format.with_context(|| format!("{} does not end in .hack, .rom or .hex", output.display()))?;
        let program = Program::load(&self.file, self.board)?;
        write(&output, &program.image.encode(format), &program)
    }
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

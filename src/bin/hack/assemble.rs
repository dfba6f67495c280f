//! `hack asm` and `hack disasm`.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, anyhow, bail};
use hack_assembler::{Board, Format, Image, disassemble};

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
        let image = load(&self.file, self.board)?;
        write(&output, &image.encode(format), &self.file, &image)
    }
}

impl Disassemble {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let image = load(&self.file, self.board)?;
        write(
            self.output.as_deref().unwrap_or(Path::new("-")),
            disassemble(&image).as_bytes(),
            &self.file,
            &image,
        )
    }
}

/// Reads a program, and shows its warnings.
fn load(path: &Path, board: Option<Board>) -> anyhow::Result<Image> {
    let colour = streams::takes_colour(&io::stderr());
    let assembly = hack_assembler::load(path, board).map_err(|error| {
        writeln!(io::stderr(), "{}\n", error.render(colour)).ok();
        anyhow!("nothing was written")
    })?;
    for warning in &assembly.warnings {
        writeln!(io::stderr(), "{}\n", warning.render(colour)).ok();
    }
    Ok(assembly.image)
}

/// Writes `output`, unless it is a file that the image came from.
fn write(output: &Path, contents: &[u8], input: &Path, image: &Image) -> anyhow::Result<ExitCode> {
    if output == Path::new("-") {
        streams::print(contents)?;
        return Ok(ExitCode::SUCCESS);
    }
    let mut inputs = image.sources.iter().map(|source| Path::new(&source.name)).chain([input]);
    if output
        .canonicalize()
        .is_ok_and(|output| inputs.any(|input| input.canonicalize().is_ok_and(|input| input == output)))
    {
        bail!("the output would replace {}, which is the input", output.display());
    }
    fs::write(output, contents).with_context(|| format!("cannot write {}", output.display()))?;
    Ok(ExitCode::SUCCESS)
}

//! From what the user names to a ROM: a file, or a program that ships.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{anyhow, bail, ensure};
use hack_assembler::{Board, Console, Diagnostic, Format, Image};
use rsc::Source;

use crate::options::BoardOptions;
use hack_views::streams;

/// The programs that ship, as file name and text. The first line of each says what it is.
const SHIPPED: &[(&str, &str)] = &[
    ("repl.scm", include_str!("../../../roms/repl.scm")),
    ("hello.scm", include_str!("../../../roms/hello.scm")),
    ("life.scm", include_str!("../../../roms/life.scm")),
    ("snake.scm", include_str!("../../../roms/snake.scm")),
    ("blocks.scm", include_str!("../../../roms/blocks.scm")),
    ("mandelbrot.scm", include_str!("../../../roms/mandelbrot.scm")),
    ("plot.scm", include_str!("../../../roms/plot.scm")),
    ("threads.scm", include_str!("../../../roms/threads.scm")),
    (FOR_PIXELS, include_str!("../../../roms/turtle.scm")),
    ("typewriter.asm", include_str!("../../../roms/typewriter.asm")),
    ("sketch.asm", include_str!("../../../roms/sketch.asm")),
];

/// The one Scheme program among them that is for the classic board. The REPL is for both.
const FOR_PIXELS: &str = "turtle.scm";

pub const REPL: &str = "repl";
/// Made by build.rs.
const REPL_ROM: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/repl.rom"));
const CLASSIC_REPL_ROM: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/classic-repl.rom"));

pub struct Program {
    /// What a window's title calls it.
    pub name: String,
    pub image: Image,
    pub is_scheme_source: bool,
    /// The user's files that it was made from.
    pub inputs: Vec<PathBuf>,
}

/// How a program is read.
pub struct Reading<'a> {
    /// Whether errors and warnings are drawn in a terminal's colours.
    pub colour: bool,
    /// Whether a Scheme program keeps all its variables for the debugger, if the ROM has room for that.
    pub keeps_variables: bool,
    pub warn: &'a mut dyn FnMut(String),
}

impl Program {
    /// Loads a `.scm`, `.asm`, `.hack`, `.hex` or `.rom` file, or a program that ships. Shows any warnings.
    pub fn load(file: &Path, board: BoardOptions) -> anyhow::Result<Program> {
        Reading::usual(&mut show_warning).program(file, board)
    }

    /// The same, for a command that runs it.
    pub fn load_to_run(file: &Path, board: BoardOptions) -> anyhow::Result<Program> {
        Reading::usual(&mut show_warning).program_to_run(file, board)
    }

    /// Whether the ROM is the Scheme VM. That of a bare `.hack` file for the flat board cannot be told.
    pub fn runs_scheme(&self) -> bool {
        let Image { board, words, .. } = &self.image;
        self.is_scheme_source
            || self.image.symbol("NEXT_RIB").is_some()
            || Console::of(*board, words).is_some()
    }

    fn from_scheme_rom(name: String, rom: &[u8], inputs: Vec<PathBuf>) -> anyhow::Result<Program> {
        let image = Image::decode(&name, rom, Format::Rom, Board::Flat)?;
        Ok(Program { name, image, is_scheme_source: true, inputs })
    }
}

fn show_warning(warning: String) {
    writeln!(io::stderr(), "{warning}").ok();
}

impl<'a> Reading<'a> {
    fn usual(warn: &'a mut dyn FnMut(String)) -> Self {
        Reading { colour: streams::takes_colour(&io::stderr()), keeps_variables: false, warn }
    }

    fn program(&mut self, file: &Path, board: BoardOptions) -> anyhow::Result<Program> {
        let shipped = SHIPPED.iter().find(|(name, _)| Path::new(stem(name)) == file);
        let program = match (shipped, file.extension()) {
            (Some(&(name, text)), _) => self.shipped(name, text, board.kind)?,
            (None, _) if let Some(source) = with_ending(file, "asm") => self.assemble(&source, board)?,
            (None, Some(ending)) if is_scheme(ending.to_string_lossy().as_ref()) => {
                self.compile(file.display().to_string(), Source::File(file), board.kind)?
            }
            (None, Some(_)) => self.assemble(file, board)?,
            (None, None) => bail!(
                "{} is not a program that ships (`hack run` lists them), nor a .scm, .asm, .hack, .hex or .rom file",
                file.display()
            ),
        };
        let own = program.image.board;
        ensure!(board.kind.is_none_or(|board| board == own), "{} is for the {own} board", file.display());
        Ok(program)
    }

    pub fn program_to_run(&mut self, file: &Path, board: BoardOptions) -> anyhow::Result<Program> {
        let program = self.program(file, board)?;
        ensure!(!program.image.words.is_empty(), "there is nothing to run in {}", file.display());
        if board.kind.is_none() && is_bare(file) && program.image.seems_flat() {
            let warning = Diagnostic::warning(format!("{} seems to be for the flat board", file.display()))
                .help("add `--board flat`: a .hack or .hex file does not name its board");
            (self.warn)(warning.render(self.colour) + "\n");
        }
        Ok(program)
    }

    fn shipped(&mut self, file: &str, text: &str, board: Option<Board>) -> anyhow::Result<Program> {
        let (name, path) = (stem(file).to_owned(), format!("roms/{file}"));
        if name == REPL {
            let rom = if board == Some(Board::Classic) { CLASSIC_REPL_ROM } else { REPL_ROM };
            return Program::from_scheme_rom(name, rom, Vec::new());
        }
        if file.ends_with(".scm") {
            let board = (file == FOR_PIXELS).then_some(Board::Classic);
            return self.compile(name, Source::Text { name: &path, bytes: text.as_bytes() }, board);
        }
        let image = hack_assembler::assemble(&path, text)?.image;
        Ok(Program { name, image, is_scheme_source: false, inputs: Vec::new() })
    }

    fn compile(&mut self, name: String, source: Source, board: Option<Board>) -> anyhow::Result<Program> {
        let compile = |keep_variables| {
            let mut options = rsc::Options::default();
            options.keep_variables = keep_variables;
            options.board = board.unwrap_or(Board::Flat).to_string();
            rsc::compile(source, &options)
        };
        let output = compile(self.keeps_variables)
            .or_else(|error| if self.keeps_variables { compile(false) } else { Err(error) })
            .map_err(|error| anyhow!(error.render(self.colour)))?;
        for warning in &output.warnings {
            (self.warn)(warning.to_string());
        }
        Program::from_scheme_rom(name, &output.bytes, output.inputs)
    }

    fn assemble(&mut self, file: &Path, board: BoardOptions) -> anyhow::Result<Program> {
        let assembly = hack_assembler::load_in(board.course.dialect(), file, board.kind)
            .map_err(|error| anyhow!(error.render(self.colour)))?;
        for warning in &assembly.warnings {
            (self.warn)(warning.render(self.colour) + "\n");
        }
        let image = assembly.image;
        let inputs =
            image.sources.iter().map(|source| PathBuf::from(&source.name)).chain([file.into()]).collect();
        Ok(Program { name: file.display().to_string(), image, is_scheme_source: false, inputs })
    }
}

/// The programs that ship, a line each.
pub fn list() -> String {
    let line = |(file, text): &(&str, &str)| {
        let summary = text.lines().next().unwrap_or_default().trim_start_matches([';', '/', ' ']);
        format!("  {:<12}{summary}\n", stem(file))
    };
    let lines: String = SHIPPED.iter().map(line).collect();
    format!("Give a .scm, .asm, .hack or .rom file, or one of these names:\n\n{lines}")
}

/// The file that a name stands for when its ending is left out, as `Mult` does for `Mult.asm`.
pub fn with_ending(name: &Path, ending: &str) -> Option<PathBuf> {
    Some(name.with_added_extension(ending)).filter(|file| !name.is_file() && file.is_file())
}

fn is_bare(file: &Path) -> bool {
    matches!(Format::of_path(file), Some(Format::Hack | Format::Hex))
}

fn stem(file: &str) -> &str {
    file.split_once('.').map_or(file, |(stem, _)| stem)
}

fn is_scheme(ending: &str) -> bool {
    ["scm", "ss", "sps"].iter().any(|known| ending.eq_ignore_ascii_case(known))
}

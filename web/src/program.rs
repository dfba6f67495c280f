//! From one of the page's files to a ROM, by the assembler, the compiler or a test script.

use std::io;
use std::path::Path;
use std::rc::Rc;

use hack_assembler::{Board, Diagnostic, Dialect, Format, Image};
use hack_emulator::script::{self, Note, Stepper};
use rsc_embed::Macros;
use rsc_front::Compilation;
use rsc_front::files::Files;
use rsc_front::options::{Options, Source};
use serde::Deserialize;

use crate::disk::Disk;

/// A file, and how to read it.
#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Recipe {
    pub file: String,
    /// For the files that do not name their board.
    board: Option<String>,
    /// Whether a Scheme program keeps all its variables for the debugger, if the ROM has room for that.
    #[serde(default)]
    keeps_variables: bool,
}

pub struct Program {
    pub image: Image,
    pub script: Option<Stepper>,
    pub warnings: Vec<Diagnostic>,
}

type Outcome = Result<Program, Vec<Diagnostic>>;

impl Recipe {
    pub fn read(&self, disk: &Disk) -> Outcome {
        let board = self.board.as_deref().map(str::parse).transpose();
        let board = board.map_err(|message: String| vec![Diagnostic::error(message)])?;
        match &*self.ending() {
            "scm" | "ss" | "sps" => self.compile(disk, board.unwrap_or(Board::Flat)),
            "tst" => self.open_script(disk),
            _ => self.assemble(disk, board),
        }
    }

    pub fn path(&self) -> &Path {
        Path::new(&self.file)
    }

    pub fn ending(&self) -> String {
        self.path().extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    fn assemble(&self, disk: &Disk, board: Option<Board>) -> Outcome {
        let load = |board| {
            hack_assembler::load_with(Dialect::default(), self.path(), board, |path| disk.read(path))
                .map_err(|error| error.diagnostics)
        };
        let mut assembly = load(board)?;
        let is_bare = matches!(Format::of_path(self.path()), Some(Format::Hack | Format::Hex));
        if is_bare && board.is_none() && assembly.image.seems_flat() {
            assembly = load(Some(Board::Flat)).unwrap_or(assembly);
        }
        Ok(Program { image: assembly.image, script: None, warnings: assembly.warnings })
    }

    fn open_script(&self, disk: &Disk) -> Outcome {
        let mut warnings = Vec::new();
        let warn = |note| {
            if let Note::Warning(warning) = note {
                warnings.push(warning);
            }
        };
        let script = script::open_in(disk, self.path(), script::Options::default(), warn)
            .map_err(|failure| failure.diagnostics().to_vec())?;
        Ok(Program { image: script.image().clone(), script: Some(script), warnings })
    }

    fn compile(&self, disk: &Disk, board: Board) -> Outcome {
        let compile = |keep_variables| {
            let mut options = Options::default();
            (options.board, options.keep_variables) = (board.to_string(), keep_variables);
            rsc_hack::with_fewer_numbers(&options, |options| self.compile_with(options.clone(), disk))
        };
        let is_too_large = |error: &rsc_front::error::Error| error.to_string().contains(rsc_hack::TOO_LARGE);
        let (mut program, has_only_integers) =
            compile(self.keeps_variables)
                .or_else(|error| {
                    if self.keeps_variables && is_too_large(&error) { compile(false) } else { Err(error) }
                })
                .map_err(|error| error.diagnostics().to_vec())?;
        program.warnings.extend(has_only_integers.then(|| Diagnostic::warning(rsc_hack::ONLY_INTEGERS)));
        Ok(program)
    }

    fn compile_with(&self, options: Options, disk: &Disk) -> Result<Program, rsc_front::error::Error> {
        let files = Files { disk: Rc::new(disk.clone()), built_in: rsc_lib::FILES };
        Compilation::run(Source::File(self.path()), options, files, |compilation| {
            compilation.macro_runner = Some(Box::new(Macros::new(|| Box::new(io::sink()))));
            let mut platform = rsc_hack::platform(compilation)?;
            let program = compilation.analyze(&mut platform)?;
            let Compilation { sources, options, warnings, .. } = compilation;
            Ok(Program {
                image: rsc_hack::build(&program, &platform.host, sources, options)?.image,
                script: None,
                warnings: warnings.iter().flat_map(|warning| warning.as_warnings(sources)).collect(),
            })
        })
    }
}

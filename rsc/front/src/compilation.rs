//! One run of the compiler, and its way through the front end.

use crate::annotation::{Features, HostFile};
use crate::error::{Diagnostic, Error, Result};
use crate::expand::{self, Target};
use crate::files::{self, Files};
use crate::ir::{Constant, Program};
use crate::options::{Options, Source};
use crate::reader::{Dialect, read_all};
use crate::source::Sources;
use crate::syntax::DataModel;
use crate::{MacroRunner, analyze, number};

/// What the front end must know of the machine that it compiles for.
pub struct Platform {
    /// The VM's annotated source, which declares its primitives. It gains those that the program defines.
    pub host: HostFile,
    pub fixnum_bits: u32,
    /// The back end makes jumps of local loops, so the optimiser need not lift them out to avoid their closures.
    pub loops_are_jumps: bool,
}

impl Platform {
    /// A VM that runs Ribbit's six instructions.
    pub fn ribbit(host: HostFile) -> Self {
        Platform { host, fixnum_bits: 30, loops_are_jumps: false }
    }
}

/// What a back end makes.
pub struct Emitted {
    /// The content of the output file.
    pub bytes: Vec<u8>,
    /// Where its size goes, as lines for people.
    pub report: String,
}

pub struct Compilation {
    /// A back end may pin more features here before the analysis.
    pub options: Options,
    pub sources: Sources,
    pub main_file: u32,
    pub warnings: Vec<Diagnostic>,
    /// Without one, `define-macro` is a mistake.
    pub macro_runner: Option<Box<dyn MacroRunner>>,
}

impl Compilation {
    /// Reads the main file, runs the stages, and draws any mistake. The deepest program that is allowed takes
    /// a stack of [`STACK_BYTES`](crate::limits::STACK_BYTES).
    pub fn run<T>(
        source: Source,
        options: Options,
        files: Files,
        stages: impl FnOnce(&mut Compilation) -> Result<T>,
    ) -> std::result::Result<T, Error> {
        let mut sources = Sources::new(files);
        let main_file = match source {
            Source::File(path) => files::read_file(&mut sources, path, None),
            Source::Text { name, bytes } => files::add_bytes(&mut sources, name, bytes),
        };
        let main_file = main_file.map_err(|mistake| mistake.render(&sources))?;
        let mut compilation =
            Compilation { options, sources, main_file, warnings: Vec::new(), macro_runner: None };
        stages(&mut compilation).map_err(|mistake| mistake.render(&compilation.sources))
    }

    /// Reads and expands the program with its library, then links it, drops what is dead, and optimises the rest.
    pub fn analyze(&mut self, platform: &mut Platform) -> Result<Program> {
        let pinned = self.pinned_features()?;
        let bound = 1 << (platform.fixnum_bits - 1);
        let model = DataModel { fixnums: -bound..=bound - 1, unicode: pinned.is_on("unicode") };
        let mut target = Target { options: &self.options, platform, pinned: &pinned, model };

        let unit = expand::expand(&mut self.sources, self.main_file, &mut target, self.macro_runner.take())?;
        let program = analyze::analyze(unit, &target, &self.sources, self.main_file, &mut self.warnings)?;
        self.warnings.extend_from_slice(platform.host.warnings());
        Ok(program)
    }

    /// The features that the options fix.
    pub fn pinned_features(&mut self) -> Result<Features> {
        let mut pinned = Features::default();
        for (name, text) in &self.options.features {
            let value = match text.as_str() {
                "#t" => Constant::Boolean(true),
                "#f" => Constant::Boolean(false),
                _ => {
                    let file = self.sources.add(format!("the value of {name}"), text.as_str());
                    match &read_all(text, self.sources.whole(file), Dialect::R7RS)?[..] {
                        [value] => value.to_constant(),
                        _ => {
                            return Err(Diagnostic::new(format!(
                                "the value of the feature {name} must be one datum"
                            )));
                        }
                    }
                }
            };
            pinned.pin(name, value);
        }
        // The other kinds of number are built on integers of any size.
        if pinned.is_pinned("bignum") && !pinned.is_on("bignum") {
            number::KINDS.iter().for_each(|(feature, _)| pinned.pin(feature, Constant::Boolean(false)));
        }
        Ok(pinned)
    }
}

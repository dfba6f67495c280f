//! The way through the compiler: read the main file, then let the host's back end ask for its analysis.

use std::path::PathBuf;

use crate::error::{Diagnostic, Error, Result};
use crate::options::{Options, Source};
use crate::source::Sources;
use crate::{files, limits};

/// A compiled program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Output {
    /// The content of the output file.
    pub bytes: Vec<u8>,
    /// Where the output's size goes, as lines for people.
    pub report: String,
    /// What is odd in the input but could be compiled, each as a whole message.
    pub warnings: Vec<String>,
    /// The files that were read from disk.
    pub inputs: Vec<PathBuf>,
}

/// Compiles a program, with its library, for the host that `options` names.
pub fn compile(source: Source, options: &Options) -> std::result::Result<Output, Error> {
    with_compilation(source, options, |compilation| {
        emit(compilation).map(|output| compilation.finish(output))
    })
}

/// The program and the live part of its library as Scheme text, after macros, liveness and simplification.
pub fn expand(source: Source, options: &Options) -> std::result::Result<Output, Error> {
    with_compilation(source, options, |compilation| {
        // Only the back end knows its host's primitives. Whether it then succeeds does not matter.
        compilation.wants_listing = true;
        (compilation.options.executable, compilation.options.minify) = (false, false);
        let outcome = emit(compilation);
        let listing =
            compilation.listing.take().map(|text| Output { bytes: text.into_bytes(), ..Output::default() });
        listing.map_or(outcome, Ok).map(|output| compilation.finish(output))
    })
}

fn emit(compilation: &mut Compilation) -> Result<Output> {
    match compilation.options.target.as_str() {
        "hack" => crate::hack::emit(compilation),
        _ => crate::host::emit(compilation),
    }
}

/// One run of the compiler. A back end may pin more features in `options` before it asks for the analysis.
pub struct Compilation {
    pub options: Options,
    pub sources: Sources,
    pub main_file: u32,
    pub warnings: Vec<Diagnostic>,
    /// Analysis is to leave the program's text in `listing`.
    pub wants_listing: bool,
    pub listing: Option<String>,
}

impl Compilation {
    fn finish(&self, output: Output) -> Output {
        let warnings = self.warnings.iter().map(|warning| warning.render_warning(&self.sources)).collect();
        Output { inputs: self.sources.paths().map(PathBuf::from).collect(), warnings, ..output }
    }
}

/// Reads the main file and runs `stages` on a thread whose stack covers the deepest program that is allowed.
pub fn with_compilation<T: Send>(
    source: Source,
    options: &Options,
    stages: impl FnOnce(&mut Compilation) -> Result<T> + Send,
) -> std::result::Result<T, Error> {
    let run = || {
        let mut compilation = Compilation {
            options: options.clone(),
            sources: Sources::default(),
            main_file: 0,
            warnings: Vec::new(),
            wants_listing: false,
            listing: None,
        };
        let main_file = match source {
            Source::File(path) => files::read_file(&mut compilation.sources, path, None),
            Source::Text { name, bytes } => files::add_bytes(&mut compilation.sources, name, bytes),
        };
        main_file
            .and_then(|file| {
                compilation.main_file = file;
                stages(&mut compilation)
            })
            .map_err(|diagnostic| diagnostic.render(&compilation.sources))
    };
    std::thread::scope(|scope| {
        match std::thread::Builder::new()
            .name("rsc".into())
            .stack_size(limits::STACK_BYTES)
            .spawn_scoped(scope, run)
        {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(error) => {
                Err(Diagnostic::new(format!("cannot start the compiler: {error}"))
                    .render(&Sources::default()))
            }
        }
    })
}

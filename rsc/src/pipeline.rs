//! The way through the compiler, from top to bottom.
//!
//! 1. The back end for the target reads its VM's source, and describes its platform.
//! 2. The front end reads the program and the library, expands them, links their names, drops what is dead, and
//!    optimises the rest. That gives a program in the core language.
//! 3. The back end makes code of that, and puts it into its VM.

use std::path::PathBuf;

use hack_assembler::Image;
use rsc_front::error::{Diagnostic, Error, Result};
use rsc_front::options::{Options, Source};
use rsc_front::{Compilation, Emitted, Platform, listing};
use rsc_hack::{ONLY_INTEGERS, with_fewer_numbers};
use rsc_hosts::Plan;
use rsc_vm::bare_ribn::{self, Program};

use crate::system::with_compilation;
use crate::tools::SystemTools;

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

enum BackEnd {
    Hack(Platform),
    /// Any host that decodes a RIBN.
    Host(Plan),
}

impl BackEnd {
    fn for_target(compilation: &mut Compilation) -> Result<BackEnd> {
        match compilation.options.target.as_str() {
            "hack" => rsc_hack::platform(compilation).map(BackEnd::Hack),
            _ if compilation.options.board != Options::default().board => {
                Err(Diagnostic::new("only the target `hack` has a board to choose"))
            }
            _ => Plan::new(compilation).map(BackEnd::Host),
        }
    }

    fn platform(&mut self) -> &mut Platform {
        match self {
            BackEnd::Hack(platform) | BackEnd::Host(Plan { platform, .. }) => platform,
        }
    }
}

/// Compiles a program, with its library, for the host that `options` names.
pub fn compile(source: Source, options: &Options) -> std::result::Result<Output, Error> {
    let (mut output, is_reduced) = with_fewer_numbers(options, |options| compile_as_asked(source, options))?;
    output.warnings.extend(is_reduced.then(|| format!("warning: {ONLY_INTEGERS}")));
    Ok(output)
}

fn compile_as_asked(source: Source, options: &Options) -> std::result::Result<Output, Error> {
    with_compilation(source, options.clone(), |compilation| {
        let mut back_end = BackEnd::for_target(compilation)?;
        let program = compilation.analyze(back_end.platform())?;
        let emitted = match back_end {
            BackEnd::Hack(platform) => {
                let Compilation { sources, options, .. } = compilation;
                rsc_hack::build(&program, &platform.host, sources, options)?.emit(options)
            }
            BackEnd::Host(plan) => rsc_hosts::emit(program, &plan, compilation, &SystemTools)?,
        };
        Ok(output(emitted, compilation))
    })
}

/// The program and the live part of its library as Scheme text, after macros, liveness and simplification.
pub fn expand(source: Source, options: &Options) -> std::result::Result<Output, Error> {
    let mut options = options.clone();
    (options.executable, options.minify) = (false, false);
    with_compilation(source, options, |compilation| {
        let mut back_end = BackEnd::for_target(compilation)?;
        let program = compilation.analyze(back_end.platform())?;
        Ok(output(
            Emitted { bytes: listing::list(&program).into_bytes(), report: String::new() },
            compilation,
        ))
    })
}

/// Compiles a program for the Hack machine, whatever target `options` names, to a ROM with its symbols and sources.
pub fn compile_rom(source: Source, options: &Options) -> std::result::Result<Image, Error> {
    let compile = |options: &Options| {
        with_compilation(source, with_target("hack", options), |compilation| {
            let mut platform = rsc_hack::platform(compilation)?;
            let program = compilation.analyze(&mut platform)?;
            Ok(rsc_hack::build(&program, &platform.host, &compilation.sources, &compilation.options)?.image)
        })
    };
    Ok(with_fewer_numbers(options, compile)?.0)
}

/// Compiles a program for the Rust VM, or decodes a bare RIBN for it.
pub(crate) fn compile_to_run(source: Source, options: &Options) -> std::result::Result<Program, Error> {
    with_compilation(source, with_target("rust", options), |compilation| {
        if let Some(decoded) = bare_ribn::load(compilation)? {
            return Ok(decoded);
        }
        let mut platform = rsc_vm::platform(&mut compilation.sources, &[])?;
        let program = compilation.analyze(&mut platform)?;
        let image = rsc_vm::link_program(&program, &platform.host)?;
        Ok(Program { image, counts: rsc_vm::Counts::Always, input: Vec::new() })
    })
}

fn with_target(target: &str, options: &Options) -> Options {
    let mut options = options.clone();
    options.target = target.into();
    options
}

fn output(Emitted { bytes, report }: Emitted, Compilation { sources, warnings, .. }: &Compilation) -> Output {
    Output {
        bytes,
        report,
        warnings: warnings.iter().map(|warning| warning.render_warning(sources)).collect(),
        inputs: sources.paths().map(PathBuf::from).collect(),
    }
}

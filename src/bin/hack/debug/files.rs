//! Reads what is to be debugged: a program, or a test script with its program.

use std::path::Path;

use anyhow::anyhow;
use hack_emulator::script::{self, Note};

use super::logic::{Loaded, Target};
use crate::options::MachineOptions;
use crate::program::{Program, Reading};

/// Errors and warnings are drawn in a terminal's colours if asked.
pub fn read(file: &Path, options: &MachineOptions, colour: bool) -> anyhow::Result<(Program, Loaded)> {
    let mut warnings = Vec::new();
    let (program, script) = if file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("tst")) {
        let mut script_options = script::Options::default();
        script_options.dialect = options.board.course.dialect();
        script_options.max_cycles = options.max_cycles;
        let warn = |note| {
            if let Note::Warning(warning) = note {
                warnings.push(warning.render(colour) + "\n");
            }
        };
        let script =
            script::open(file, script_options, warn).map_err(|failure| anyhow!(failure.render(colour)))?;
        let image = script.image().clone();
        let sources = image.sources.iter().map(|source| source.name.clone().into());
        let inputs = script.paths().iter().cloned().chain(sources).collect();
        (Program { name: file.display().to_string(), image, is_scheme_source: false, inputs }, Some(script))
    } else {
        let mut reading =
            Reading { colour, keeps_variables: true, warn: &mut |warning| warnings.push(warning) };
        (reading.program_to_run(file, options.board)?, None)
    };
    let target = Target::new(program.name.clone(), program.image.clone());
    Ok((program, Loaded { target, script, warnings }))
}

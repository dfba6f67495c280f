//! Reads what is to be debugged: a program, or a test script with its program.

use std::path::Path;

use anyhow::{anyhow, ensure};
use hack_emulator::Machine;
use hack_emulator::script::{self, Note};
use hack_views::debug::Loader;

use crate::options::MachineOptions;
use crate::program::{Program, Reading};
use hack_debugger::{Loaded, Target};

/// The file that is being debugged, and the program that it last gave.
pub struct Files<'a> {
    pub file: &'a Path,
    pub options: &'a MachineOptions,
    pub program: Program,
}

impl Loader for Files<'_> {
    fn new_machine(&mut self) -> anyhow::Result<Machine> {
        self.options.build(&self.program)
    }

    fn read_again(&mut self) -> anyhow::Result<(Loaded, Machine)> {
        let (program, loaded) = read(self.file, self.options, false)?;
        let (old, new) = (self.program.image.board, program.image.board);
        ensure!(old == new, "the program is now for the {new} board; start the debugger again");
        let machine = self.options.build(&program)?;
        self.program = program;
        Ok((loaded, machine))
    }
}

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

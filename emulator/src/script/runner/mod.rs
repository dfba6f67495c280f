//! Runs a script from start to end, with its files.

mod programs;

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use hack_assembler::{Diagnostic, Image};

use super::compare::Comparison;
use super::computer::Computer;
use super::files::{Files, OutputFile, read_text};
use super::parser::{Action, Command};
use super::player::{Host, Pause, Player};
use super::{Failure, Finder, Note, Options, Outcome, Script};
use crate::Machine;

pub(super) struct Runner<'a> {
    files: &'a dyn Files,
    script: &'a Rc<Script>,
    commands: &'a Rc<[Command]>,
    /// Where the programs are, if not beside the script.
    finder: Option<Finder<'a>>,
    options: Options,
    notify: &'a mut dyn FnMut(Note),
    computer: Computer,
    /// The programs that have been loaded, by the names that the script gives them.
    programs: HashMap<String, Rc<Image>>,
    /// Every file that the script reads.
    pub inputs: Vec<PathBuf>,
    output_file: Option<OutputFile>,
}

impl<'a> Runner<'a> {
    pub(super) fn new(
        files: &'a dyn Files,
        script: &'a Rc<Script>,
        commands: &'a Rc<[Command]>,
        finder: Option<Finder<'a>>,
        options: Options,
        notify: &'a mut dyn FnMut(Note),
    ) -> Self {
        let inputs = Command::actions(commands).filter_map(|action| match action {
            Action::Load(name) | Action::CompareTo(name) => Some(files.beside(&script.path, name)),
            _ => None,
        });
        Runner {
            files,
            script,
            commands,
            finder,
            options,
            notify,
            computer: Computer::new(Rc::default(), options.engine),
            programs: HashMap::new(),
            inputs: inputs.chain([script.path.clone()]).collect(),
            output_file: None,
        }
    }

    pub(super) fn run(mut self) -> Result<Outcome, Failure> {
        if let Some(image) = self.namesake()? {
            self.computer.load(image);
        }
        let mut player =
            Player::new(Rc::clone(self.script), Rc::clone(self.commands), self.options.max_cycles);
        let result = loop {
            let ticks = match player.resume(&mut self) {
                Pause::Ticks(ticks) => ticks,
                Pause::End(result) => break result,
            };
            match self.computer.tick(ticks.count, ticks.condition) {
                Ok(done) => player.ticked(done),
                Err(fault) => {
                    break Err(Failure::in_run(self.script.mark(fault, &ticks.span, "while this ran"), None));
                }
            }
        };
        self.close_output().map_err(Diagnostic::error)?;
        result
    }

    fn close_output(&mut self) -> Result<(), String> {
        self.output_file.take().map_or(Ok(()), OutputFile::close)
    }
}

impl Host for Runner<'_> {
    fn machine(&mut self) -> &mut Machine {
        &mut self.computer.machine
    }

    fn load(&mut self, name: &str, span: &Range<usize>) -> Result<(), Failure> {
        let image = self.program(name, span)?;
        self.computer.load(image);
        Ok(())
    }

    fn compare_file(&mut self, name: &str) -> Result<Comparison, String> {
        let path = self.files.beside(&self.script.path, name);
        let text = read_text(self.files, &path)?;
        Ok(Comparison::new(&path.display().to_string(), &text))
    }

    fn notify(&mut self, note: Note) {
        (self.notify)(note);
    }

    /// Nothing is written when the programs are someone else's.
    fn create_output(&mut self, name: &str) -> Result<(), String> {
        if self.finder.is_none() {
            self.close_output()?;
            let path = self.script.path.with_file_name(name);
            self.output_file = Some(OutputFile { writer: self.files.create(&path, &self.inputs)?, path });
        }
        Ok(())
    }

    fn write_row(&mut self, row: &str) -> Result<(), String> {
        self.output_file.as_mut().map_or(Ok(()), |file| file.write(row))
    }
}

//! Carries out a script's commands.

mod loops;
mod programs;

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use hack_assembler::{Diagnostic, Image, read_text};

use super::column::{self, Column};
use super::compare::Comparison;
use super::computer::Computer;
use super::files::{OutputFile, beside};
use super::parser::{Action, Command};
use super::variable::Variable;
use super::{Failure, Note, Options, Outcome, Script};

/// The cycles that a script may run in all.
const CYCLE_LIMIT: u64 = 10_000_000_000;
/// A loop can be endless with no cycles too. These bound the commands between two cycles, and all output.
const IDLE_LIMIT: u64 = 10_000_000;
const MEGABYTE_LIMIT: usize = 32;
/// A command that opens a file or rewrites a whole memory takes as long as thousands of cycles. A loop with one
/// would need hours to reach a limit on cycles, so these commands are counted too.
const SLOW_COMMAND_LIMIT: u64 = 50_000;

/// Why a script does not go on.
enum Break {
    Failed(Failure),
    OutOfCycles(Range<usize>),
    OutOfSlowCommands(Range<usize>),
}

impl<T: Into<Failure>> From<T> for Break {
    fn from(failure: T) -> Self {
        Break::Failed(failure.into())
    }
}

struct Runner<'a> {
    script: &'a Script<'a>,
    options: Options,
    notify: &'a mut dyn FnMut(Note),
    computer: Computer,
    /// The programs that have been loaded, by the names that the script gives them.
    programs: HashMap<&'a str, Rc<Image>>,
    /// Every file that the script reads.
    inputs: Vec<PathBuf>,
    output_file: Option<OutputFile>,
    comparison: Option<Comparison>,
    columns: &'a [Column],
    header: String,
    echo: &'a str,
    /// The breakpoints that have not been reached, each with its command.
    breakpoints: Vec<(Variable, i64, &'a Command)>,
    cycles: u64,
    last_cycle: u64,
    idle_commands: u64,
    slow_commands: u64,
    bytes_written: usize,
}

pub(super) fn run(
    script: &Script,
    commands: &[Command],
    options: Options,
    notify: &mut dyn FnMut(Note),
) -> Result<Outcome, Failure> {
    let actions: Vec<&Action> =
        commands.iter().flat_map(Command::with_nested).map(|command| &command.action).collect();
    let inputs = actions.iter().filter_map(|action| match action {
        Action::Load(name) | Action::CompareTo(name) => Some(beside(script.path, name)),
        _ => None,
    });
    let mut runner = Runner {
        script,
        options,
        notify,
        computer: Computer::new(Rc::default(), options.engine),
        programs: HashMap::new(),
        inputs: inputs.chain([script.path.to_owned()]).collect(),
        output_file: None,
        comparison: None,
        columns: &[],
        header: String::new(),
        echo: "",
        breakpoints: Vec::new(),
        cycles: 0,
        last_cycle: options.max_cycles.unwrap_or(CYCLE_LIMIT),
        idle_commands: 0,
        slow_commands: 0,
        bytes_written: 0,
    };
    if !actions.iter().any(|action| matches!(action, Action::Load(_) | Action::Set(Variable::Rom(_), _))) {
        runner.load_namesake(actions.iter().any(|action| matches!(action, Action::Ticktock)))?;
    }

    let result = runner.block(commands);
    runner.close_output()?;
    let is_to_be_watched = actions.iter().any(|action| matches!(action, Action::Repeat(None, _)))
        && !actions.iter().any(|action| matches!(action, Action::CompareTo(_)));
    match (result, runner.comparison) {
        (Ok(()), Some(comparison)) => comparison.finish().map(|()| Outcome::Matched(comparison.rows_matched)),
        (Ok(()), None) => Ok(Outcome::Finished),
        (Err(Break::Failed(failure)), _) => Err(failure),
        (Err(_), _) if is_to_be_watched => Ok(Outcome::Endless(runner.cycles)),
        (Err(Break::OutOfCycles(span)), _) => {
            let error = script.error(&span, format!("stopped at the limit of {} cycles", runner.cycles));
            Err(Failure::in_run(error.help("if the script does end, give it more with --max-cycles"), None))
        }
        (Err(Break::OutOfSlowCommands(span)), _) => {
            let error =
                script.error(&span, format!("stopped at the limit of {SLOW_COMMAND_LIMIT} slow commands"));
            Err(error.help("those are load, resetRam, set ROM, output-file and compare-to").into())
        }
    }
}

fn is_slow(action: &Action) -> bool {
    use Action::{CompareTo, Load, OutputFile, ResetRam, Set};
    matches!(action, Load(_) | ResetRam | Set(Variable::Rom(_), _) | OutputFile(_) | CompareTo(_))
}

impl<'a> Runner<'a> {
    fn block(&mut self, commands: &'a [Command]) -> Result<(), Break> {
        commands.iter().try_for_each(|command| self.command(command))
    }

    fn command(&mut self, command: &'a Command) -> Result<(), Break> {
        let (script, span) = (self.script, &command.span);
        let refuse = |message: String| script.error(span, message);
        self.count_command(span)?;
        self.slow_commands += u64::from(is_slow(&command.action));
        if self.slow_commands > SLOW_COMMAND_LIMIT {
            return Err(Break::OutOfSlowCommands(span.clone()));
        }
        match &command.action {
            Action::Load(name) => self.load(name, span)?,
            Action::OutputFile(_) if script.finder.is_some() => {}
            Action::OutputFile(name) => {
                self.close_output()?;
                let path = script.path.with_file_name(name);
                self.output_file = Some(OutputFile::create(path, &self.inputs).map_err(refuse)?);
            }
            Action::CompareTo(name) => {
                self.comparison.as_ref().map_or(Ok(()), Comparison::finish)?;
                let path = beside(script.path, name);
                let text = read_text(&path)
                    .map_err(|error| refuse(format!("cannot read {}: {error}", path.display())))?;
                self.comparison = Some(Comparison::new(path.display().to_string(), text));
            }
            Action::OutputList(columns) => {
                self.columns = columns;
                self.header = column::row(columns.iter().map(Column::header));
                self.write(&self.header.clone(), span)?;
            }
            Action::Output if self.columns.is_empty() => {
                return Err(refuse("`output` needs an `output-list` before it".to_owned()).into());
            }
            Action::Output => {
                let cells = self
                    .columns
                    .iter()
                    .map(|column| self.computer.get(column.variable).map(|value| column.cell(value)));
                self.write(&column::row(cells.collect::<Result<Vec<_>, _>>().map_err(refuse)?), span)?;
            }
            &Action::Set(variable, value) => self.computer.set(variable, value).map_err(refuse)?,
            Action::ResetRam => self.computer.clear_ram(),
            Action::Ticktock => self.tick(1, None, span)?,
            &Action::Repeat(Some(count), ref body) => self.repeat(count, body, span)?,
            Action::Repeat(None, body) => self.open_loop(|runner| runner.repeat(u64::MAX, body, span))?,
            Action::While(condition, body) => {
                self.open_loop(|runner| runner.repeat_while(condition, body, span))?
            }
            // The course's echo sets a status line, so saying the same again shows nothing new.
            Action::Echo(text) if text == self.echo => {}
            Action::Echo(text) => {
                self.echo = text;
                self.count_output(text, span)?;
                (self.notify)(Note::Text(text.clone()));
            }
            Action::ClearEcho => self.echo = "",
            &Action::Breakpoint(variable, value) => {
                self.computer.get(variable).map_err(refuse)?;
                self.breakpoints.retain(|old| (old.0, old.1) != (variable, value));
                self.breakpoints.push((variable, value, command));
            }
            Action::ClearBreakpoints => self.breakpoints.clear(),
        }
        self.check_breakpoints()
    }

    /// With nobody to press "run" again, a breakpoint is told once and the script goes on.
    fn check_breakpoints(&mut self) -> Result<(), Break> {
        while let Some(index) =
            self.breakpoints.iter().position(|wanted| self.computer.get(wanted.0) == Ok(wanted.1))
        {
            let span = &self.breakpoints.remove(index).2.span;
            let time = self.computer.get(Variable::Time).unwrap_or_default();
            let text = format!("reached `{}` at time {time}", &self.script.text[span.clone()]);
            self.count_output(&text, span)?;
            (self.notify)(Note::Text(text));
        }
        Ok(())
    }

    fn write(&mut self, row: &str, span: &Range<usize>) -> Result<(), Failure> {
        self.count_output(row, span)?;
        if let Some(file) = &mut self.output_file {
            file.write(row).map_err(|message| self.script.error(span, message))?;
        }
        let blame = |diagnostic| self.script.mark(diagnostic, span, "written here");
        self.comparison.as_mut().map_or(Ok(()), |comparison| comparison.check(row, &self.header, blame))
    }

    fn close_output(&mut self) -> Result<(), Diagnostic> {
        self.output_file.take().map_or(Ok(()), OutputFile::close).map_err(Diagnostic::error)
    }

    fn count_command(&mut self, span: &Range<usize>) -> Result<(), Diagnostic> {
        self.idle_commands += 1;
        if self.idle_commands > IDLE_LIMIT {
            return Err(self
                .script
                .error(span, "stopped at the limit: the script loops without a `ticktock`"));
        }
        Ok(())
    }

    fn count_output(&mut self, text: &str, span: &Range<usize>) -> Result<(), Diagnostic> {
        self.bytes_written += text.len() + 1;
        if self.bytes_written > MEGABYTE_LIMIT << 20 {
            return Err(self
                .script
                .error(span, format!("stopped at the limit of {MEGABYTE_LIMIT} MB of output")));
        }
        Ok(())
    }
}

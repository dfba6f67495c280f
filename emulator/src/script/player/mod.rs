//! Carries out a script's commands, but for `ticktock`. There it pauses, and its caller runs the machine:
//! `hack test` in one piece, and a debugger as the user likes.

mod loops;

use std::ops::Range;
use std::rc::Rc;

use hack_assembler::Diagnostic;

use self::loops::{Block, Turns};
use super::column::{self, Column};
use super::compare::Comparison;
use super::parser::{Action, Command, Condition};
use super::variable::Variable;
use super::{Failure, Note, Outcome, Script};
use crate::Machine;

/// The cycles that a script may run in all.
const CYCLE_LIMIT: u64 = 10_000_000_000;
/// A loop can be endless with no cycles too. These bound the commands between two cycles, and all output.
const IDLE_LIMIT: u64 = 10_000_000;
const MEGABYTE_LIMIT: usize = 32;
/// A command that opens a file or rewrites a whole memory takes as long as thousands of cycles. A loop with one
/// would need hours to reach a limit on cycles, so these commands are counted too.
const SLOW_COMMAND_LIMIT: u64 = 50_000;

/// The machine and the files that a script works on.
pub(super) trait Host {
    fn machine(&mut self) -> &mut Machine;

    fn load(&mut self, name: &str, span: &Range<usize>) -> Result<(), Failure>;

    fn compare_file(&mut self, name: &str) -> Result<Comparison, String>;

    fn notify(&mut self, note: Note);

    fn create_output(&mut self, _name: &str) -> Result<(), String> {
        Ok(())
    }

    fn write_row(&mut self, _row: &str) -> Result<(), String> {
        Ok(())
    }

    /// Hears of each command before it is carried out.
    fn announce(&mut self, _command: &Command) {}
}

/// Why a script pauses.
pub(super) enum Pause {
    Ticks(Ticks),
    End(Result<Outcome, Failure>),
}

/// Instructions that the machine is to run.
#[derive(Clone)]
pub(super) struct Ticks {
    pub count: u64,
    /// With a condition, the run must end as soon as that fails, and it may end after any instruction before.
    pub condition: Option<Condition>,
    pub span: Range<usize>,
}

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

/// How far a script has got. A copy can go on from there later.
#[derive(Clone)]
pub(super) struct Player {
    script: Rc<Script>,
    max_cycles: Option<u64>,
    is_to_be_watched: bool,
    /// The script itself, and then the loops that it is in.
    blocks: Vec<Block>,
    owed: Option<Ticks>,
    comparison: Option<Comparison>,
    columns: Rc<[Column]>,
    header: Rc<str>,
    echo: Rc<str>,
    /// The breakpoints that have not been reached, each with the place of its command.
    breakpoints: Vec<(Variable, i64, Range<usize>)>,
    /// The `ticktock`s since the last `load`.
    pub time: u64,
    cycles: u64,
    last_cycle: u64,
    idle_commands: u64,
    slow_commands: u64,
    bytes_written: usize,
}

/// Whether a script repeats for ever and compares nothing.
pub(super) fn is_to_be_watched(commands: &[Command]) -> bool {
    let has = |test: fn(&Action) -> bool| Command::actions(commands).any(test);
    has(|action| matches!(action, Action::Repeat(None, _)))
        && !has(|action| matches!(action, Action::CompareTo(_)))
}

fn is_slow(action: &Action) -> bool {
    use Action::{CompareTo, Load, OutputFile, ResetRam, Set};
    matches!(action, Load(_) | ResetRam | Set(Variable::Rom(_), _) | OutputFile(_) | CompareTo(_))
}

impl Player {
    pub(super) fn new(script: Rc<Script>, commands: Rc<[Command]>, max_cycles: Option<u64>) -> Self {
        Player {
            script,
            max_cycles,
            is_to_be_watched: is_to_be_watched(&commands),
            blocks: vec![Block::whole(commands)],
            owed: None,
            comparison: None,
            columns: Rc::default(),
            header: Rc::default(),
            echo: Rc::default(),
            breakpoints: Vec::new(),
            time: 0,
            cycles: 0,
            last_cycle: max_cycles.unwrap_or(CYCLE_LIMIT),
            idle_commands: 0,
            slow_commands: 0,
            bytes_written: 0,
        }
    }

    /// Goes on until the machine has to run. Tell [`ticked`](Self::ticked) how far it ran, and then resume again.
    pub(super) fn resume(&mut self, host: &mut dyn Host) -> Pause {
        Pause::End(match self.play(host) {
            Ok(Some(ticks)) => return Pause::Ticks(ticks),
            Ok(None) => match &self.comparison {
                Some(comparison) => comparison.finish().map(|()| Outcome::Matched(comparison.rows_matched)),
                None => Ok(Outcome::Finished),
            },
            Err(Break::Failed(failure)) => Err(failure),
            Err(_) if self.is_to_be_watched => Ok(Outcome::Endless(self.cycles)),
            Err(Break::OutOfCycles(span)) => {
                let error =
                    self.script.error(&span, format!("stopped at the limit of {} cycles", self.cycles));
                Err(Failure::in_run(
                    error.help("if the script does end, give it more with --max-cycles"),
                    None,
                ))
            }
            Err(Break::OutOfSlowCommands(span)) => {
                let error = self
                    .script
                    .error(&span, format!("stopped at the limit of {SLOW_COMMAND_LIMIT} slow commands"));
                Err(error.help("those are load, resetRam, set ROM, output-file and compare-to").into())
            }
        })
    }

    pub(super) fn ticked(&mut self, done: u64) {
        self.cycles += done;
        self.time = self.time.saturating_add(done);
        self.idle_commands = 0;
        let owed = self.owed.take().filter(|owed| owed.condition.is_none() && owed.count > done);
        self.owed = owed.map(|owed| Ticks { count: owed.count - done, ..owed });
    }

    fn play(&mut self, host: &mut dyn Host) -> Result<Option<Ticks>, Break> {
        loop {
            self.check_breakpoints(host)?;
            if let Some(owed) = self.owed.clone() {
                let stride = if self.breakpoints.is_empty() { owed.count } else { 1 };
                return match stride.min(self.last_cycle - self.cycles) {
                    0 => Err(Break::OutOfCycles(owed.span)),
                    count => Ok(Some(Ticks { count, ..owed })),
                };
            }
            let Some(block) = self.blocks.last_mut() else { return Ok(None) };
            match Rc::clone(&block.commands).get(block.next) {
                Some(command) => {
                    block.next += 1;
                    self.command(command, host)?;
                }
                None => self.end_turn(host.machine())?,
            }
        }
    }

    fn command(&mut self, command: &Command, host: &mut dyn Host) -> Result<(), Break> {
        let (script, span) = (Rc::clone(&self.script), &command.span);
        let refuse = |message: String| script.error(span, message);
        self.count_command(span)?;
        self.slow_commands += u64::from(is_slow(&command.action));
        if self.slow_commands > SLOW_COMMAND_LIMIT {
            return Err(Break::OutOfSlowCommands(span.clone()));
        }
        host.announce(command);
        match &command.action {
            Action::Load(name) => {
                host.load(name, span)?;
                self.time = 0;
                // Loading takes as long as many commands, which matters if it is done in an endless loop.
                self.idle_commands += IDLE_LIMIT / 1000;
            }
            Action::OutputFile(name) => host.create_output(name).map_err(refuse)?,
            Action::CompareTo(name) => {
                self.comparison.as_ref().map_or(Ok(()), Comparison::finish)?;
                self.comparison = Some(host.compare_file(name).map_err(refuse)?);
            }
            Action::OutputList(columns) => {
                self.columns = Rc::clone(columns);
                self.header = column::row(columns.iter().map(Column::header)).into();
                self.write(&Rc::clone(&self.header), span, host)?;
            }
            Action::Output if self.columns.is_empty() => {
                return Err(refuse("`output` needs an `output-list` before it".to_owned()).into());
            }
            Action::Output => {
                let machine = host.machine();
                let cell =
                    |column: &Column| column.variable.get(machine, self.time).map(|value| column.cell(value));
                let cells = self.columns.iter().map(cell).collect::<Result<Vec<_>, _>>().map_err(refuse)?;
                self.write(&column::row(cells), span, host)?;
            }
            &Action::Set(variable, value) => variable.set(host.machine(), value).map_err(refuse)?,
            Action::ResetRam => host.machine().clear_ram(),
            Action::Ticktock => self.owed = Some(Ticks { count: 1, condition: None, span: span.clone() }),
            Action::Repeat(Some(count), body) => self.enter(body, Turns::Left(*count), span),
            Action::Repeat(None, body) => self.enter_open(body, Turns::Left(u64::MAX), span),
            Action::While(condition, body) => self.enter_open(body, Turns::While(*condition), span),
            // The course's echo sets a status line, so saying the same again shows nothing new.
            Action::Echo(text) if **text == *self.echo => {}
            Action::Echo(text) => {
                self.echo = text.as_str().into();
                self.count_output(text, span)?;
                host.notify(Note::Text(text.clone()));
            }
            Action::ClearEcho => self.echo = Rc::default(),
            &Action::Breakpoint(variable, value) => {
                variable.get(host.machine(), self.time).map_err(refuse)?;
                self.breakpoints.retain(|old| (old.0, old.1) != (variable, value));
                self.breakpoints.push((variable, value, span.clone()));
            }
            Action::ClearBreakpoints => self.breakpoints.clear(),
        }
        Ok(())
    }

    /// With nobody to press "run" again, a breakpoint is told once and the script goes on.
    fn check_breakpoints(&mut self, host: &mut dyn Host) -> Result<(), Break> {
        while let Some(index) =
            self.breakpoints.iter().position(|wanted| wanted.0.get(host.machine(), self.time) == Ok(wanted.1))
        {
            let span = self.breakpoints.remove(index).2;
            let text = format!("reached `{}` at time {}", &self.script.text[span.clone()], self.time);
            self.count_output(&text, &span)?;
            host.notify(Note::Text(text));
        }
        Ok(())
    }

    fn write(&mut self, row: &str, span: &Range<usize>, host: &mut dyn Host) -> Result<(), Failure> {
        self.count_output(row, span)?;
        host.write_row(row).map_err(|message| self.script.error(span, message))?;
        let blame = |diagnostic| self.script.mark(diagnostic, span, "written here");
        let Some(comparison) = &mut self.comparison else { return Ok(()) };
        comparison.check(row, &self.header, &self.columns, blame)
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

//! A script beside a machine that a debugger runs, forwards and backwards.
//!
//! The script and the machine take turns. In its turn the script sets words and compares rows, and then it waits
//! for so many instructions. The machine's journal repeats those words whenever the past is run again, so each turn
//! is taken only once. If the user changes the past, the later turns are dropped, and the script goes on from the
//! last one that is left.

use std::collections::{HashMap, VecDeque};
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use hack_assembler::{Diagnostic, Image};

use super::compare::Comparison;
use super::parser::{Action, Command, Condition};
use super::player::{self, Host, Pause, Player};
use super::runner::Runner;
use super::variable::Variable;
use super::{Failure, Note, Options, Outcome, Script};
use crate::{Cpu, Machine};

/// So many turns are kept, which is far more than any script with a compare file takes.
const TURNS_KEPT: usize = 100_000;

/// A script with all the files that it reads, and the turns that it has taken. It writes no file.
pub struct Stepper {
    files: Files,
    start: Player,
    is_to_be_watched: bool,
    /// In order of time.
    turns: VecDeque<Turn>,
}

struct Files {
    script: Rc<Script>,
    image: Rc<Image>,
    comparisons: HashMap<String, Comparison>,
    paths: Vec<PathBuf>,
}

/// What a script did between two instructions.
pub struct Turn {
    /// The machine's cycle count at the time.
    pub cycle: u64,
    /// The words of RAM that it set.
    pub writes: Vec<Write>,
    /// Whether it set the PC.
    pub sets_pc: bool,
    player: Player,
    pause: Pause,
}

/// A word that a script has set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Write {
    /// The word's address.
    pub address: u16,
    /// What it held before.
    pub old: u16,
    /// What it holds after.
    pub new: u16,
    /// Where the command starts in the script's text, for [`Stepper::place`].
    pub position: usize,
}

impl Turn {
    /// How the script ended, if this was its last turn.
    pub fn verdict(&self) -> Option<&Result<Outcome, Failure>> {
        if let Pause::End(verdict) = &self.pause { Some(verdict) } else { None }
    }
}

impl Stepper {
    pub(super) fn new(
        source: &dyn super::Files,
        script: Rc<Script>,
        commands: Rc<[Command]>,
        options: Options,
        notify: &mut dyn FnMut(Note),
    ) -> Result<Self, Failure> {
        let mut runner = Runner::new(source, &script, &commands, None, options, notify);
        let (mut image, mut comparisons) = (runner.namesake()?, HashMap::new());
        for Command { action, span } in commands.iter().flat_map(Command::with_nested) {
            match action {
                Action::Load(name) => {
                    let program = runner.program(name, span)?;
                    if image.get_or_insert(Rc::clone(&program)).words != program.words {
                        return Err(script
                            .error(span, "the debugger follows one program, and this is a second")
                            .into());
                    }
                }
                Action::CompareTo(name) => {
                    let comparison =
                        runner.compare_file(name).map_err(|message| script.error(span, message))?;
                    comparisons.insert(name.clone(), comparison);
                }
                _ => {}
            }
        }
        let paths = runner.inputs;
        // Whoever watches it will stop it.
        let is_to_be_watched = player::is_to_be_watched(&commands);
        let max_cycles = if is_to_be_watched { Some(u64::MAX) } else { options.max_cycles };
        let start = Player::new(Rc::clone(&script), commands, max_cycles);
        let files = Files { script, image: image.unwrap_or_default(), comparisons, paths };
        Ok(Stepper { files, start, is_to_be_watched, turns: VecDeque::new() })
    }

    /// The program that the script loads.
    pub fn image(&self) -> &Image {
        &self.files.image
    }

    /// The script's own file, and those that it names.
    pub fn paths(&self) -> &[PathBuf] {
        &self.files.paths
    }

    /// A position in the script as `Mult.tst:12`.
    pub fn place(&self, position: usize) -> String {
        let Script { path, text } = &*self.files.script;
        format!(
            "{}:{}",
            path.display(),
            1 + text.bytes().take(position).filter(|&byte| byte == b'\n').count()
        )
    }

    /// Takes the first turn, on a machine that has just been switched on with [the program](Self::image).
    pub fn start(&mut self, machine: &mut Machine, notify: &mut dyn FnMut(Note)) {
        machine.allow_running_off_the_end();
        self.turns.clear();
        self.take_turn(self.start.clone(), machine, notify);
    }

    /// Drops the turns of a future that the machine has lost. Call it before the machine moves.
    /// It fails if the script cannot go on, because the turn before the change is no longer kept.
    pub fn follow(&mut self, machine: &Machine) -> Result<(), Diagnostic> {
        self.turns.truncate(self.turns.partition_point(|turn| turn.cycle <= machine.frontier()));
        let lost =
            || Diagnostic::error(format!("the script cannot go back by more than {TURNS_KEPT} of its turns"));
        self.turns.back().map(|_| ()).ok_or_else(lost)
    }

    /// Whether the script will end the machine's run by itself, so that a halt or a wait for a key does not.
    pub fn is_in_charge(&self, machine: &Machine) -> bool {
        let waits_for_time = |last: &Turn| match &last.pause {
            _ if last.cycle > machine.cycles() => true,
            // What a `while` waits for will never come from a program that has halted.
            Pause::Ticks(ticks) => ticks.condition.is_none_or(Condition::is_about_time),
            Pause::End(_) => false,
        };
        !self.is_to_be_watched && self.turns.back().is_some_and(waits_for_time)
    }

    /// The cycle that the machine may run to before [`go_on`](Self::go_on) must be called.
    pub fn limit(&self, machine: &Machine) -> u64 {
        let (now, step) = (machine.cycles(), machine.cycles_per_instruction());
        if let Some(next) = self.turns.get(self.turns.partition_point(|turn| turn.cycle <= now)) {
            return next.cycle;
        }
        match self.turns.back().map(|last| (last.cycle, &last.pause)) {
            Some((_, Pause::Ticks(ticks))) if ticks.condition.is_some() => machine.frontier().max(now + step),
            Some((cycle, Pause::Ticks(ticks))) => cycle.saturating_add(ticks.count.saturating_mul(step)),
            _ => u64::MAX,
        }
    }

    /// Takes the script's next turn, if the machine has run far enough for it.
    /// For one that `is_stuck` at the end of its ROM, the rest of the wait passes with nothing to do.
    pub fn go_on(&mut self, machine: &mut Machine, is_stuck: bool, notify: &mut dyn FnMut(Note)) {
        let Some(Turn { cycle, player, pause: Pause::Ticks(ticks), .. }) = self.turns.back() else { return };
        if machine.cycles() < machine.frontier() {
            return;
        }
        let done = if is_stuck {
            ticks.count
        } else {
            (machine.cycles() - cycle) / machine.cycles_per_instruction()
        };
        let has_failed = ticks
            .condition
            .is_some_and(|test| test.is_true(machine, player.time.saturating_add(done)) != Ok(true));
        if done >= ticks.count || has_failed && done > 0 {
            let mut player = player.clone();
            player.ticked(done);
            self.take_turn(player, machine, notify);
        }
    }

    /// The turn that was taken at a cycle, if one was.
    pub fn turn_at(&self, cycle: u64) -> Option<&Turn> {
        self.turns.get(self.turns.binary_search_by_key(&cycle, |turn| turn.cycle).ok()?)
    }

    /// The last turn that has been taken.
    pub fn last_turn(&self) -> Option<&Turn> {
        self.turns.back()
    }

    fn take_turn(&mut self, mut player: Player, machine: &mut Machine, notify: &mut dyn FnMut(Note)) {
        // A machine that is stuck gives the script several turns at one cycle, and they count as one.
        let cycle = machine.cycles();
        let writes =
            self.turns.pop_back_if(|last| last.cycle == cycle).map_or(Vec::new(), |last| last.writes);
        let mut host = TurnHost { files: &self.files, machine, notify, writes, sets_pc: false };
        let pause = player.resume(&mut host);
        if self.turns.len() == TURNS_KEPT {
            self.turns.pop_front();
        }
        self.turns.push_back(Turn { cycle, writes: host.writes, sets_pc: host.sets_pc, player, pause });
    }
}

struct TurnHost<'a> {
    files: &'a Files,
    machine: &'a mut Machine,
    notify: &'a mut dyn FnMut(Note),
    writes: Vec<Write>,
    sets_pc: bool,
}

impl Host for TurnHost<'_> {
    fn machine(&mut self) -> &mut Machine {
        self.machine
    }

    /// It is the program that the machine has already, so only what has changed is put back.
    fn load(&mut self, _: &str, _: &Range<usize>) -> Result<(), Failure> {
        let start = self.files.image.board.rom_start();
        for address in start..self.machine.program_end() {
            let word = self.files.image.word(address).unwrap_or(0);
            if self.machine.fetch(address) != word {
                self.machine.write_rom(address, word).expect("the program lies in ROM");
            }
        }
        self.machine.set_cpu(Cpu { pc: start, ..Cpu::default() });
        Ok(())
    }

    fn compare_file(&mut self, name: &str) -> Result<Comparison, String> {
        Ok(self.files.comparisons[name].clone())
    }

    fn notify(&mut self, note: Note) {
        (self.notify)(note);
    }

    fn announce(&mut self, command: &Command) {
        let (memory, position) = (self.machine.memory(), command.span.start);
        let write = |address: u16, new| Write { address, old: memory[usize::from(address)], new, position };
        match command.action {
            Action::Set(Variable::Ram(address), value) => {
                // Only the last value of a turn is ever seen, and a loop might set a word without end.
                let earlier = self.writes.iter().position(|write| write.address == address);
                let old = earlier.map(|index| self.writes.swap_remove(index).old);
                let write = write(address, value as u16);
                self.writes.push(Write { old: old.unwrap_or(write.old), ..write });
            }
            Action::ResetRam => {
                self.writes.iter_mut().for_each(|write| (write.new, write.position) = (0, position));
                let earlier: Vec<u16> = self.writes.iter().map(|write| write.address).collect();
                let cleared = (0..=u16::MAX).map(|address| write(address, 0));
                self.writes
                    .extend(cleared.filter(|write| write.old != 0 && !earlier.contains(&write.address)));
            }
            Action::Set(Variable::Pc, _) | Action::Load(_) => self.sets_pc = true,
            _ => {}
        }
    }
}

//! Debugging under a test script: the stops that the script's turns give rise to.

use hack_assembler::Instruction;
use hack_emulator::Machine;
use hack_emulator::script::{Note, Stepper};

use crate::answer::{Cause, Hit, Reason};
use crate::breakpoints::{Point, Trigger};
use crate::probe::under_condition;
use crate::{Answer, Debugger, Host, Target};

/// The breakpoints and watchpoints that the script has set off at the machine's cycle, by what it set.
pub fn hits(script: &Stepper, points: &[Point], machine: &Machine, target: &Target) -> Vec<Hit> {
    let Some(turn) = script.turn_at(machine.cycles()) else { return Vec::new() };
    let hit = |point: &Point| {
        let cause = match point.trigger {
            Trigger::Code(ref addresses) if turn.sets_pc && addresses.contains(&machine.cpu().pc) => {
                Cause::Arrival
            }
            Trigger::Change(address) | Trigger::Write(address) => {
                let write = turn.writes.iter().find(|write| write.address == address)?;
                if write.old == write.new && matches!(point.trigger, Trigger::Change(_)) {
                    return None;
                }
                Cause::Set { address, old: write.old, new: write.new, place: script.place(write.position) }
            }
            _ => return None,
        };
        under_condition(point, machine, target, cause)
    };
    points.iter().filter_map(hit).collect()
}

impl Debugger {
    /// Lets the script set the machine up, and gives what it has to say.
    pub(super) fn start_script(&mut self) -> Vec<Answer> {
        let mut answers = Vec::new();
        if let Some(script) = &mut self.script {
            script.start(self.timeline.machine_mut(), &mut |note| answers.push(Answer::Note(note)));
        }
        answers.extend(self.verdict().map(|verdict| self.arrive(Some(verdict))));
        answers
    }

    /// Gives the script its turn, if that is due. The machine `is_stuck` if it has run to the end of its ROM.
    pub(super) fn attend_script(&mut self, is_stuck: bool, host: &mut dyn Host) -> Vec<Hit> {
        let Some(script) = &mut self.script else { return Vec::new() };
        let mut notes: Vec<Note> = Vec::new();
        script.go_on(self.timeline.machine_mut(), is_stuck, &mut |note| notes.push(note));
        let hits = hits(script, &self.points.all, self.timeline.machine(), &self.target);
        notes.into_iter().for_each(|note| host.tell(self, Answer::Note(note)));
        hits
    }

    /// How the script has ended, if it has done so at this cycle.
    pub(super) fn verdict(&self) -> Option<Reason> {
        let verdict = self.script.as_ref()?.turn_at(self.machine().cycles())?.verdict()?;
        let image = &self.target.image;
        let end = image.board.rom_start() + image.words.len() as u16;
        let can_run_off = image.words.last().is_none_or(|&last| !Instruction(last).jumps());
        let jumped_past = Some(end).filter(|&end| !can_run_off && self.machine().cpu().pc >= end);
        Some(Reason::ScriptEnded { verdict: verdict.clone(), jumped_past })
    }

    /// The word that the script has found to be wrong, if it has.
    pub(super) fn wrong_word(&self) -> Option<u16> {
        self.script.as_ref()?.last_turn()?.verdict()?.as_ref().err()?.wrong_word()
    }

    /// Makes the script forget what a change in the past has undone.
    pub(super) fn follow_script(&mut self) -> anyhow::Result<()> {
        let followed = self.script.as_mut().map_or(Ok(()), |script| script.follow(self.timeline.machine()));
        followed.map_err(|error| anyhow::anyhow!("{}; `reset` starts it again", error.message()))
    }
}

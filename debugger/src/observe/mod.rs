//! A run that is looked at after every instruction, for a trace or a profile.

mod profile;
mod trace;

use std::io::{self, Write};

use anyhow::Context;
use hack_assembler::Image;
use hack_emulator::{Engine, Machine, Stop};
use rvm_hack::Inspector;

use self::profile::Profile;
use self::trace::Trace;

pub type Output = io::BufWriter<Box<dyn Write>>;

pub struct Observer<'a> {
    inspector: Option<Inspector>,
    /// Whether an instruction of the VM can start at each address.
    is_handler: Vec<bool>,
    trace: Option<(Trace<'a>, Output)>,
    profile: Option<(Profile<'a>, Output)>,
    failure: Option<io::Error>,
}

impl<'a> Observer<'a> {
    pub fn new(
        image: &'a Image,
        machine: &mut Machine,
        trace: Option<Output>,
        profile: Option<Output>,
    ) -> Self {
        // The faster engines gain nothing on one instruction at a time.
        machine.set_engine(Engine::Step);
        let inspector = Inspector::new(image);
        let mut is_handler = vec![false; 1 << u16::BITS];
        for address in inspector.iter().flat_map(Inspector::handler_addresses) {
            is_handler[usize::from(address)] = true;
        }
        let trace = trace.map(|output| (Trace::new(image), output));
        let profile = profile.map(|output| (Profile::new(image, inspector.as_ref()), output));
        Observer { inspector, is_handler, trace, profile, failure: None }
    }

    /// Runs as [`Machine::run`] does. If the trace cannot be written, the machine counts as halted.
    pub fn run(&mut self, machine: &mut Machine, limit: u64) -> Stop {
        let result = self.run_each(machine, limit);
        // The trace keeps in step with what the run prints.
        let flushed = self.trace.as_mut().map_or(Ok(()), |(_, output)| output.flush());
        flushed.and(result).unwrap_or_else(|error| {
            self.failure = Some(error);
            Stop::Halted
        })
    }

    fn run_each(&mut self, machine: &mut Machine, limit: u64) -> io::Result<Stop> {
        let cycles = machine.cycles_per_instruction();
        loop {
            let (before, word) = (machine.cpu(), machine.fetch(machine.cpu().pc));
            let end = (machine.instructions() + 1) * cycles;
            let stop = machine.run(end.min(limit));
            if machine.cycles() == end {
                let (cpu, memory) = (machine.cpu(), machine.memory());
                let starting = self.inspector.as_ref().filter(|inspector| {
                    self.is_handler[usize::from(cpu.pc)]
                        && inspector.starts_instruction(memory, cpu.pc, cpu.d)
                });
                if let Some((trace, output)) = &mut self.trace {
                    trace.instruction(output, machine, before, word)?;
                    starting.map_or(Ok(()), |inspector| trace.rib(output, inspector, memory, cpu.pc))?;
                }
                if let Some((profile, _)) = &mut self.profile {
                    profile.count(before.pc);
                    starting.into_iter().for_each(|inspector| profile.enter_rib(inspector, memory, cpu.pc));
                }
            }
            if stop != Stop::Limit || machine.cycles() >= limit {
                return Ok(stop);
            }
        }
    }

    /// Writes the profile. A reader that has gone away, as `head` does, is no error.
    pub fn finish(self) -> anyhow::Result<()> {
        let written = self.profile.map_or(Ok(()), |(profile, mut output)| {
            output.write_all(profile.report().as_bytes()).and_then(|()| output.flush())
        });
        let serious = |error: &io::Error| error.kind() != io::ErrorKind::BrokenPipe;
        self.failure.filter(serious).map_or(Ok(()), Err).context("cannot write the trace")?;
        written.err().filter(serious).map_or(Ok(()), Err).context("cannot write the profile")
    }
}

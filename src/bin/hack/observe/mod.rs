//! `--trace` and `--profile`: a run that is looked at after every instruction.

mod profile;
mod trace;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use hack_emulator::{Engine, Machine, Stop};
use rvm_hack::Inspector;

use self::profile::Profile;
use self::trace::Trace;
use crate::program::Program;
use crate::report::{cannot_write, check_output};

const STANDARD_ERROR: &str = "-";

#[derive(clap::Args)]
pub struct ObserveOptions {
    /// Write a line for each instruction, on standard error or to FILE
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true, default_missing_value = STANDARD_ERROR)]
    trace: Option<PathBuf>,
    /// Count instructions by assembly label and by Scheme procedure, on standard error or to FILE
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true, default_missing_value = STANDARD_ERROR)]
    profile: Option<PathBuf>,
}

type Output = BufWriter<Box<dyn Write>>;

pub struct Observer<'a> {
    inspector: Option<Inspector>,
    /// Whether an instruction of the VM can start at each address.
    is_handler: Vec<bool>,
    trace: Option<(Trace<'a>, Output)>,
    profile: Option<(Profile<'a>, Output)>,
    failure: Option<io::Error>,
}

impl ObserveOptions {
    /// An observer, if the options ask for one. It writes to none of the `taken` files.
    pub fn start<'a>(
        &self,
        program: &'a Program,
        machine: &mut Machine,
        mut taken: Vec<PathBuf>,
    ) -> anyhow::Result<Option<Observer<'a>>> {
        if self.trace.is_none() && self.profile.is_none() {
            return Ok(None);
        }
        // The faster engines gain nothing on one instruction at a time.
        machine.set_engine(Engine::Step);
        let inspector = Inspector::new(&program.image);
        let mut is_handler = vec![false; 1 << u16::BITS];
        for address in inspector.iter().flat_map(Inspector::handler_addresses) {
            is_handler[usize::from(address)] = true;
        }
        let mut open =
            |path: &Option<PathBuf>| path.as_deref().map(|path| open(path, &mut taken)).transpose();
        let trace = open(&self.trace)?.map(|output| (Trace::new(&program.image), output));
        let profile =
            open(&self.profile)?.map(|output| (Profile::new(&program.image, inspector.as_ref()), output));
        Ok(Some(Observer { inspector, is_handler, trace, profile, failure: None }))
    }
}

fn open(path: &Path, taken: &mut Vec<PathBuf>) -> anyhow::Result<Output> {
    if path == Path::new(STANDARD_ERROR) {
        return Ok(BufWriter::new(Box::new(io::stderr())));
    }
    check_output(path, taken)?;
    taken.push(path.to_owned());
    Ok(BufWriter::new(Box::new(File::create(path).with_context(|| cannot_write(path))?)))
}

impl Observer<'_> {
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
                    starting.map_or(Ok(()), |inspector| trace.rib(output, inspector, memory))?;
                }
                if let Some((profile, _)) = &mut self.profile {
                    profile.count(before.pc);
                    starting.into_iter().for_each(|inspector| profile.enter_rib(inspector, memory));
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

//! `--trace` and `--profile`: a run that is looked at after every instruction.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

use anyhow::Context;
use hack_debugger::observe::{Observer, Output};
use hack_emulator::Machine;

use crate::program::Program;
use crate::report::check_output;
use hack_views::streams::cannot_write;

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
        let mut open =
            |path: &Option<PathBuf>| path.as_deref().map(|path| open(path, &mut taken)).transpose();
        Ok(Some(Observer::new(&program.image, machine, open(&self.trace)?, open(&self.profile)?)))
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

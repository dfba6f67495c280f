//! What is written after a run: words, the screen and counts.

use std::fmt::Write as _;
use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, ensure};
use hack_assembler::Image;
use hack_emulator::Machine;

use crate::options::{MachineOptions, parse_address};
use crate::program::Program;
use hack_views::record::write_png;
use hack_views::streams::{self, cannot_write};

const STANDARD_OUTPUT: &str = "-";

/// The options for after a run. They are checked before it, so that a mistake costs no work.
pub struct Report<'a> {
    options: &'a MachineOptions,
    dumps: Vec<RangeInclusive<u16>>,
    rom_words: usize,
}

impl<'a> Report<'a> {
    pub fn prepare(
        options: &'a MachineOptions,
        program: &Program,
        machine: &Machine,
    ) -> anyhow::Result<Self> {
        let dump = |text: &String| {
            parse_range(machine, &program.image, text).with_context(|| format!("--dump {text}"))
        };
        let dumps = options.dump.iter().map(dump).collect::<anyhow::Result<_>>()?;
        let mut taken = program.inputs.clone();
        for output in Self::files(options) {
            check_output(output, &taken)?;
            taken.push(output.clone());
        }
        Ok(Report { options, dumps, rom_words: program.image.words.len() })
    }

    /// The files that the report goes to.
    pub fn files(options: &MachineOptions) -> impl Iterator<Item = &PathBuf> {
        let text = options.dump_screen.iter().filter(|path| *path != Path::new(STANDARD_OUTPUT));
        text.chain(&options.screenshot)
    }

    /// Whether the user has asked for none of it.
    pub fn is_empty(&self) -> bool {
        let options = self.options;
        self.dumps.is_empty()
            && options.dump_screen.is_none()
            && options.screenshot.is_none()
            && !options.stats
    }

    /// `mid_line` says that the program has left a line of standard output unfinished.
    pub fn write(&self, machine: &Machine, time: Duration, mid_line: bool) -> anyhow::Result<()> {
        let mut text = String::new();
        for address in self.dumps.iter().cloned().flatten() {
            writeln!(text, "{address}: {}", machine.memory()[usize::from(address)] as i16)?;
        }
        match &self.options.dump_screen {
            Some(path) if path == Path::new(STANDARD_OUTPUT) => text += &machine.screen().text(),
            Some(path) => fs::write(path, machine.screen().text()).with_context(|| cannot_write(path))?,
            None => {}
        }
        if !text.is_empty() {
            streams::print(if mid_line { format!("\n{text}") } else { text })?;
        }
        if let Some(path) = &self.options.screenshot {
            write_png(path, machine).with_context(|| cannot_write(path))?;
        }
        if self.options.stats {
            io::stderr().write_all(self.stats(machine, time).as_bytes()).ok();
        }
        Ok(())
    }

    fn stats(&self, machine: &Machine, time: Duration) -> String {
        let (instructions, cycles, seconds) = (machine.instructions(), machine.cycles(), time.as_secs_f64());
        let rate = (instructions as f64 / seconds.max(1e-9)) as u64;
        format!(
            "instructions: {instructions}\ncycles: {cycles}\nseconds: {seconds:.6}\n\
             instructions-per-second: {rate}\nrom-words: {}\n",
            self.rom_words
        )
    }
}

fn parse_range(machine: &Machine, image: &Image, text: &str) -> anyhow::Result<RangeInclusive<u16>> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let (first, last) = (parse_address(machine, image, first)?, parse_address(machine, image, last)?);
    ensure!(first <= last, "the range runs backwards, from {first} to {last}");
    Ok(first..=last)
}

/// Makes sure that `output` can be written and is none of the `taken` files. What it holds stays for now.
pub fn check_output(output: &Path, taken: &[PathBuf]) -> anyhow::Result<()> {
    // A pipe or a device may take only one opening.
    if fs::metadata(output).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir()) {
        return Ok(());
    }
    let clash = taken.iter().find(|path| same_file::is_same_file(path, output).unwrap_or(false));
    if let Some(path) = clash {
        anyhow::bail!(
            "writing {} would replace {}, which this run also uses",
            output.display(),
            path.display()
        );
    }
    OpenOptions::new().append(true).create(true).open(output).with_context(|| cannot_write(output))?;
    Ok(())
}

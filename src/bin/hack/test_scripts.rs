//! `hack test`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fs, io};

use anyhow::Context;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use hack_emulator::Engine;
use hack_emulator::script::{self, Note, Options, Outcome};

use crate::{status, streams};

#[derive(clap::Args)]
pub struct Test {
    /// Test scripts, or folders to search for .tst files
    #[arg(required = true, value_name = "SCRIPT")]
    paths: Vec<PathBuf>,
    /// How many cycles each script may run [default: 50000000 in a loop that has no count]
    #[arg(long, value_name = "N")]
    max_cycles: Option<u64>,
    /// The plain reference engine, or the fastest that this computer has
    #[arg(long, default_value = "fast", value_parser = PossibleValuesParser::new(["step", "fast"])
        .map(|name| if name == "step" { Engine::Step } else { Engine::Fast }))]
    engine: Engine,
}

#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
    skipped: usize,
}

impl Test {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let mut scripts = Vec::new();
        for path in &self.paths {
            find_scripts(path, &mut scripts).with_context(|| format!("cannot read {}", path.display()))?;
        }
        let mut options = Options::default();
        options.engine = self.engine;
        options.max_cycles = self.max_cycles;

        let mut tally = Tally::default();
        for script in &scripts {
            run_script(script, options, &mut tally)?;
        }
        let Tally { passed, failed, skipped } = tally;
        let remark = match (scripts.len(), passed + failed) {
            (0, _) => ": there is no .tst file there",
            (_, 0) => ": nothing was tested",
            _ => "",
        };
        streams::print(format!("{passed} passed, {failed} failed, {skipped} skipped{remark}\n"))?;
        Ok(if passed > 0 && failed == 0 { ExitCode::SUCCESS } else { ExitCode::from(status::FAILED) })
    }
}

fn run_script(path: &Path, options: Options, tally: &mut Tally) -> anyhow::Result<()> {
    let (name, colour) = (path.display(), streams::takes_colour(&io::stdout()));
    let result = script::run(path, options, |note| {
        let text = match note {
            Note::Text(text) => format!("{name}: {}\n", text.replace(char::is_control, " ")),
            Note::Warning(warning) => warning.render(colour) + "\n",
        };
        // If the output is lost, the verdict's own line says so.
        streams::print(text).ok();
    });
    let (count, verdict) = match result {
        Ok(Outcome::Matched(1)) => (&mut tally.passed, format!("PASS {name}: 1 row matches")),
        Ok(Outcome::Matched(rows)) => (&mut tally.passed, format!("PASS {name}: {rows} rows match")),
        Ok(Outcome::Finished) => {
            (&mut tally.passed, format!("PASS {name}: ran to its end, with nothing to compare"))
        }
        Ok(Outcome::Endless(cycles)) => {
            let reason = "it repeats for ever and compares nothing; watch its program with `hack run`";
            (&mut tally.skipped, format!("SKIP {name}: stopped at the limit of {cycles} cycles: {reason}"))
        }
        Ok(Outcome::Foreign(tool)) => (
            &mut tally.skipped,
            format!("SKIP {name}: this script is for the course's {tool}, not its CPU emulator"),
        ),
        Err(failure) => (&mut tally.failed, format!("FAIL {name}\n{}\n", failure.render(colour))),
    };
    *count += 1;
    streams::print(verdict + "\n")
}

/// Adds `path`, or the .tst files below it in order of name. Hidden files and links to folders are left out.
fn find_scripts(path: &Path, scripts: &mut Vec<PathBuf>) -> io::Result<()> {
    if !fs::metadata(path)?.is_dir() {
        scripts.push(path.to_owned());
        return Ok(());
    }
    let mut entries = fs::read_dir(path)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")) {
        if entry.file_type()?.is_dir() {
            find_scripts(&entry.path(), scripts)?;
        } else if entry.path().extension().is_some_and(|ending| ending.eq_ignore_ascii_case("tst")) {
            scripts.push(entry.path());
        }
    }
    Ok(())
}

//! `hack test`.

mod find;
mod junit;
mod table;
mod trial;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fs, io};

use anyhow::{Context, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use hack_assembler::Dialect;
use hack_emulator::Engine;
use hack_emulator::script::{Options, Outcome};

use self::trial::{Trial, Verdict};
use crate::options::CourseOption;
use crate::report::check_output;
use crate::status;
use hack_views::streams;
use hack_views::streams::cannot_write;

#[derive(clap::Args)]
pub struct Test {
    /// Test scripts, programs that have one beside them, or folders to search for .tst files
    #[arg(required = true, value_name = "SCRIPT")]
    paths: Vec<PathBuf>,
    /// Run the scripts on the programs in each of these folders, and write no output files
    #[arg(long, value_name = "FOLDER", num_args = 1..)]
    each: Vec<PathBuf>,
    /// Print a table with a line for each result, in place of the full messages
    #[arg(long)]
    table: bool,
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE.xml")]
    junit: Option<PathBuf>,
    /// Name each script of a folder that is skipped, and do not just count them
    #[arg(long)]
    skipped: bool,
    #[command(flatten)]
    course: CourseOption,
    /// How many cycles each script may run [default: 50000000 in a loop that has no count]
    #[arg(long, value_name = "N")]
    max_cycles: Option<u64>,
    /// The plain reference engine, or the fastest that this computer has
    #[arg(long, default_value = "fast", value_parser = PossibleValuesParser::new(["step", "fast"])
        .map(|name| if name == "step" { Engine::Step } else { Engine::Fast }))]
    engine: Engine,
}

impl Test {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let mut scripts = Vec::new();
        for path in &self.paths {
            scripts.extend(find::scripts(path)?);
        }
        let folders = self.folders()?;
        if let Some(path) = &self.junit {
            let is_xml = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("xml"));
            // `--junit *.tst` must not cost a script.
            ensure!(is_xml || !path.is_file(), "{} exists, and does not end in .xml", path.display());
            check_output(path, &scripts)?;
        }
        let mut options = Options::default();
        options.engine = self.engine;
        options.max_cycles = self.max_cycles;
        options.dialect = self.course.dialect();

        let mut trials = Vec::new();
        for folder in folders {
            for script in &scripts {
                let trial = Trial::run(script, folder, options);
                if !self.table && self.shows(&trial) {
                    streams::print(
                        trial.render(streams::takes_colour(&io::stdout())) + &self.advice(&trial),
                    )?;
                }
                trials.push(trial);
            }
        }
        if let Some(path) = &self.junit {
            fs::write(path, junit::write(&trials)).with_context(|| cannot_write(path))?;
        }
        let (shown, hidden): (Vec<_>, Vec<_>) = trials.iter().partition(|trial| self.shows(trial));
        if self.table {
            streams::print(table::draw(&shown))?;
        }
        streams::print(sum_up_skipped(&hidden))?;
        conclude(&trials)
    }

    /// Where the programs are, for each round of the scripts. `None` is beside the script.
    fn folders(&self) -> anyhow::Result<Vec<Option<&Path>>> {
        if self.each.is_empty() {
            return Ok(vec![None]);
        }
        let mut folders = Vec::new();
        for path in &self.each {
            // `students/*` also gives the list of marks that lies among the folders.
            if fs::metadata(path).with_context(|| format!("cannot read {}", path.display()))?.is_dir() {
                folders.push(Some(path.as_path()));
            } else {
                streams::print(format!("left out {}, which is not a folder\n", path.display()))?;
            }
        }
        ensure!(!folders.is_empty(), "--each needs a folder");
        Ok(folders)
    }

    fn shows(&self, trial: &Trial) -> bool {
        let is_in_folder = || self.paths.iter().any(|path| path.is_dir() && trial.script.starts_with(path));
        let is_named = || self.paths.iter().any(|path| path == trial.script);
        trial.verdict() != Verdict::Skip || self.skipped || is_named() || !is_in_folder()
    }

    /// What follows a failure: the command that looks into it, and a blank line.
    fn advice(&self, trial: &Trial) -> String {
        match &trial.result {
            Err(failure) if failure.is_in_run() && trial.folder.is_none() => {
                let course = if self.course.dialect() == Dialect::Course { " --course" } else { "" };
                format!("To step through it: hack debug {}{course}\n\n", shell_word(trial.script))
            }
            Err(_) => "\n".to_owned(),
            Ok(_) => String::new(),
        }
    }
}

fn sum_up_skipped(trials: &[&Trial]) -> String {
    let mut counts = BTreeMap::new();
    for trial in trials {
        let reason = match trial.result {
            Ok(Outcome::Foreign(tool)) => format!("for the {tool}"),
            _ => "to be watched".to_owned(),
        };
        *counts.entry(reason).or_insert(0) += 1;
    }
    let parts: Vec<_> = counts.iter().map(|(reason, count)| format!("{count} {reason}")).collect();
    if parts.is_empty() {
        String::new()
    } else {
        format!("SKIP {} (--skipped names them)\n", parts.join(", "))
    }
}

fn conclude(trials: &[Trial]) -> anyhow::Result<ExitCode> {
    let [passed, failed, skipped] = trial::tally(trials);
    let remark = match (trials.len(), passed + failed) {
        (0, _) => ": there is no .tst file there",
        (_, 0) => ": nothing was tested",
        _ => "",
    };
    streams::print(format!("{passed} passed, {failed} failed, {skipped} skipped{remark}\n"))?;
    Ok(if passed > 0 && failed == 0 { ExitCode::SUCCESS } else { ExitCode::from(status::FAILED) })
}

/// A path as one word that can be pasted into a shell.
fn shell_word(path: &Path) -> String {
    let text = path.to_string_lossy();
    let is_plain = |character: char| {
        character.is_alphanumeric() || "._-+:".contains(character) || std::path::is_separator(character)
    };
    match text.chars().all(is_plain) {
        true => text.into_owned(),
        false if cfg!(windows) => format!("\"{text}\""),
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}

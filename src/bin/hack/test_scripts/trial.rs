//! One run of one script, and what there is to say of it.

use std::fmt;
use std::path::Path;

use hack_emulator::script::{self, Failure, Note, Options, Outcome};

use super::find;

/// Any more warnings would push the verdicts off the screen.
const WARNINGS_SHOWN: usize = 5;

pub struct Trial<'a> {
    pub script: &'a Path,
    /// The folder of the programs, if they are not beside the script.
    pub folder: Option<&'a Path>,
    pub result: Result<Outcome, Failure>,
    notes: Vec<Note>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Pass,
    Fail,
    Skip,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Verdict::Pass => "PASS",
            Verdict::Fail => "FAIL",
            Verdict::Skip => "SKIP",
        })
    }
}

impl<'a> Trial<'a> {
    pub fn run(script: &'a Path, folder: Option<&'a Path>, options: Options) -> Self {
        let mut notes = Vec::new();
        let notify = |note| notes.push(note);
        let result = match folder {
            Some(folder) => script::run_against(script, |name| find::program(folder, name), options, notify),
            None => script::run(script, options, notify),
        };
        Trial { script, folder, result, notes }
    }

    pub fn verdict(&self) -> Verdict {
        match self.result {
            Ok(Outcome::Matched(_) | Outcome::Finished) => Verdict::Pass,
            Ok(Outcome::Endless(_) | Outcome::Foreign(_)) => Verdict::Skip,
            Err(_) => Verdict::Fail,
        }
    }

    /// The reason for the verdict, in one line.
    pub fn reason(&self) -> String {
        match &self.result {
            Ok(Outcome::Matched(1)) => "1 row matches".to_owned(),
            Ok(Outcome::Matched(rows)) => format!("{rows} rows match"),
            Ok(Outcome::Finished) => "ran to its end, with nothing to compare".to_owned(),
            Ok(Outcome::Endless(cycles)) => format!(
                "stopped at the limit of {cycles} cycles: it repeats for ever and compares nothing; \
                 watch its program with `hack run`"
            ),
            Ok(Outcome::Foreign(tool)) => {
                format!("this script is for the course's {tool}, not its CPU emulator")
            }
            Err(failure) => one_line(failure.message()),
        }
    }

    /// The script's echoes and its programs' warnings.
    pub fn render_notes(&self, colour: bool) -> String {
        let (name, mut text, mut warnings) = (self.name(), String::new(), 0);
        for note in &self.notes {
            warnings += usize::from(matches!(note, Note::Warning(_)));
            match note {
                Note::Text(echo) => text += &format!("{name}: {}\n", one_line(echo)),
                Note::Warning(warning) if warnings <= WARNINGS_SHOWN => {
                    text += &(warning.render(colour) + "\n")
                }
                Note::Warning(_) => {}
            }
        }
        if warnings > WARNINGS_SHOWN {
            text += &format!(
                "{name}: that is {WARNINGS_SHOWN} of {warnings} warnings; `hack asm` shows them all\n"
            );
        }
        text
    }

    /// The notes, the verdict and the whole of a failure.
    pub fn render(&self, colour: bool) -> String {
        let details = match &self.result {
            Ok(_) => format!(": {}", self.reason()),
            Err(failure) => format!("\n{}", failure.render(colour)),
        };
        format!("{}{} {}{details}\n", self.render_notes(colour), self.verdict(), self.name())
    }

    fn name(&self) -> String {
        one_line(&match self.folder {
            Some(folder) => format!("{} on {}", self.script.display(), folder.display()),
            None => self.script.display().to_string(),
        })
    }
}

/// How many have passed, have failed and were skipped.
pub fn tally(trials: &[Trial]) -> [usize; 3] {
    [Verdict::Pass, Verdict::Fail, Verdict::Skip]
        .map(|verdict| trials.iter().filter(|trial| trial.verdict() == verdict).count())
}

/// Text from a student's files must not start a line that looks like a verdict, nor drive the terminal.
pub fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

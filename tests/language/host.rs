//! The hosts that the language is tested on, and how to run a program or a REPL on each.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use libtest_mimic::Trial;

use crate::support::commands::{HACK, Outcome, RSC, project_path, rsc_in, run};
use crate::support::scheme::without_prompts;
use crate::support::tools::{is_full_matrix, trial_needing};

pub static HOSTS: [Host; 9] = [
    Host::new("hack", Route::Rom, &[], &[]),
    Host::new("gc-stress", Route::Rom, &["-f+", "gc-stress"], &[]),
    Host::new("rust", Route::RustVm, &[], &[]),
    Host::new("asm", Route::Executable, &["-t", "asm"], &["nasm"]),
    Host::new("asm-packed", Route::Executable, &["-t", "asm", "-m"], &["nasm"]),
    Host::new("c", Route::C, &["-t", "c"], &["cc"]),
    Host::new("js", Route::Executable, &["-t", "js"], &["node"]),
    Host::new("py", Route::Executable, &["-t", "py"], &["python3"]),
    Host::new("wasm", Route::Executable, &["-t", "wasm"], &["node"]),
];

/// The hosts for a long trial: Hack and the Rust VM, and in the full matrix all the others too.
pub fn for_long_trials() -> impl Iterator<Item = &'static Host> {
    HOSTS.iter().filter(|host| host.tools.is_empty() || is_full_matrix())
}

enum Route {
    /// `rsc` makes a ROM for `hack run`.
    Rom,
    /// `rsc run` takes the source.
    RustVm,
    /// `rsc -x` makes an executable.
    Executable,
    /// `rsc` writes C, which is built without optimisation, as that takes longer than a case runs.
    C,
}

pub struct Host {
    pub name: &'static str,
    route: Route,
    flags: &'static [&'static str],
    tools: &'static [&'static str],
    repl: OnceLock<Program>,
    r7rs_repl: OnceLock<Program>,
}

/// A command line that runs a Scheme program.
pub struct Program(Vec<OsString>);

impl Program {
    fn new(words: &[&dyn AsRef<Path>]) -> Program {
        Program(words.iter().map(|word| word.as_ref().into()).collect())
    }

    /// The program's files are in `folder`.
    pub fn run(&self, folder: &Path, input: &str) -> Outcome {
        run(Command::new(&self.0[0]).args(&self.0[1..]).current_dir(folder), input)
    }
}

impl Host {
    const fn new(
        name: &'static str,
        route: Route,
        flags: &'static [&'static str],
        tools: &'static [&'static str],
    ) -> Host {
        Host { name, route, flags, tools, repl: OnceLock::new(), r7rs_repl: OnceLock::new() }
    }

    /// Whether it is too slow for long programs, because it collects as often as it can.
    pub fn is_stressed(&self) -> bool {
        self.flags.contains(&"gc-stress")
    }

    /// With `-m`, a REPL leaves out all but the shortest SRFI libraries.
    pub fn is_minified(&self) -> bool {
        self.flags.contains(&"-m")
    }

    pub fn is_hack(&self) -> bool {
        matches!(self.route, Route::Rom)
    }

    /// All that a compiled program printed. Its error must be on standard error, if the host has one.
    #[track_caller]
    pub fn printed(&self, outcome: &Outcome) -> String {
        if self.is_hack() {
            return outcome.stdout.clone();
        }
        let has_error = outcome.stderr.trim_start().starts_with("error: ");
        assert_eq!(has_error, outcome.status == Some(1), "{outcome:?}");
        format!("{}{}", outcome.stdout, outcome.stderr)
    }

    /// A trial that gets an empty folder, and needs the host's tools and `files`.
    pub fn trial(&self, name: &str, files: &[&str], test: impl FnOnce(&Path) + Send + 'static) -> Trial {
        let needs = [self.tools, files].concat();
        trial_needing(&needs, format!("{name}::on_{}", self.name), || {
            test(tempfile::tempdir().unwrap().path())
        })
    }

    pub fn compile(&self, folder: &Path, source: &str, more_flags: &[&str]) -> Program {
        let file = folder.join("program.scm");
        fs::write(&file, source).unwrap();
        let flags = [self.flags, more_flags].concat();
        let build = |output: &str, route_flags: &[&str]| {
            rsc_in(folder, &[&flags, route_flags, &["-o", output, "program.scm"]].concat(), "").success();
            folder.join(output)
        };
        match self.route {
            Route::Rom => Program::new(&[&HACK, &"run", &"--disk", &".", &build("program.rom", &[])]),
            Route::Executable => Program::new(&[&build("program", &["-x"])]),
            Route::C => {
                let source = build("program.c", &[]);
                run(Command::new("cc").arg(source).args(["-o", "program"]).current_dir(folder), "").success();
                Program::new(&[&folder.join("program")])
            }
            Route::RustVm => {
                let words = [RSC, "run"].into_iter().chain(flags.iter().copied()).map(OsString::from);
                Program(words.chain([file.into()]).collect())
            }
        }
    }

    /// Pipes text into the host's REPL, and gives what it printed, without the prompts.
    pub fn repl(&self, folder: &Path, input: &str) -> String {
        self.repl_with(&[], folder, input)
    }

    /// `flags` are none, or those that choose R7RS.
    pub fn repl_with(&self, flags: &[&str], folder: &Path, input: &str) -> String {
        let repl = if flags.is_empty() { &self.repl } else { &self.r7rs_repl };
        without_prompts(&repl.get_or_init(|| self.build_repl(flags)).run(folder, input).success())
    }

    fn build_repl(&self, flags: &[&str]) -> Program {
        match self.route {
            Route::Rom if self.flags.is_empty() => Program::new(&[&HACK, &"repl"]),
            Route::RustVm => Program([RSC, "run"].iter().chain(flags).map(OsString::from).collect()),
            _ => {
                let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR"))
                    .join("repl")
                    .join(self.name)
                    .join(flags.concat());
                fs::create_dir_all(&folder).unwrap();
                self.compile(&folder, &fs::read_to_string(project_path("roms/repl.scm")).unwrap(), flags)
            }
        }
    }
}

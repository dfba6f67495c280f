//! Prints the size and time of the programs in `bench/programs` on every host, and the hosts' speed beside `gsi`.
//!
//! `cargo bench --bench hosts -- data` prints only the table for `bench/data`. Every run's output is checked. A host whose tool is missing shows a dash.

#[path = "../tests/support/mod.rs"]
mod support;

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use support::commands::{HACK, RSC, project_path, rsc_in};
use support::tools::find;

const PROGRAMS: [&str; 10] =
    ["ctak", "fib", "ack", "tak", "takl", "primes", "deriv", "mazefun", "nqueens", "sum"];

const DATA_PROGRAMS: [&str; 7] = ["append", "copy", "digits", "orbit", "sieve", "symbols", "wide"];

/// A program is run until it has had this much time, and its best run counts.
const TIME_FOR_A_PROGRAM: Duration = Duration::from_millis(300);
const TIME_FOR_A_RATIO: Duration = Duration::from_millis(1500);

#[derive(Clone, Copy, PartialEq)]
enum Route {
    Rom,
    /// `rsc -x`. The flags make the file whose size counts.
    Executable(&'static [&'static str]),
    RustVm,
    Gambit,
}

struct Host {
    name: &'static str,
    route: Route,
    tool: Option<&'static str>,
}

const GSI: Host = Host { name: "gsi", route: Route::Gambit, tool: Some("gsi") };
const HOSTS: [Host; 8] = [
    Host { name: "hack", route: Route::Rom, tool: None },
    Host { name: "asm", route: Route::Executable(&["-m", "-x"]), tool: Some("nasm") },
    Host { name: "c", route: Route::Executable(&["-m"]), tool: Some("cc") },
    Host { name: "wasm", route: Route::Executable(&["-m"]), tool: Some("node") },
    Host { name: "js", route: Route::Executable(&["-m"]), tool: Some("node") },
    Host { name: "py", route: Route::Executable(&["-m"]), tool: Some("python3") },
    Host { name: "rsc run", route: Route::RustVm, tool: None },
    GSI,
];

struct Program {
    name: String,
    /// It holds `program.scm`, and whatever is made of that.
    folder: tempfile::TempDir,
    expected: String,
}

impl Program {
    fn new(name: &str, source: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("program.scm"), source).unwrap();
        // A program that names no answer copies its input.
        let answer = source.lines().find_map(|line| Some(line.split_once(";=> ")?.1.to_owned()));
        let input = if answer.is_some() {
            String::new()
        } else {
            "a line of some forty characters of text\n".repeat(50_000)
        };
        fs::write(folder.path().join("input"), &input).unwrap();
        Self { name: name.into(), folder, expected: answer.unwrap_or(input.trim().into()) }
    }

    fn read(folder: &str, name: &str) -> Self {
        Self::new(name, &source_of(folder, name))
    }

    /// The first definition of one of the programs, and another call of it.
    fn calling(name: &str, call: &str, result: u32) -> Self {
        let source = source_of("programs", name);
        let definition = source.split("\n\n").find(|part| part.starts_with("(define")).unwrap();
        Self::new(call, &format!("{definition}\n(display {call}) ;=> {result}\n"))
    }

    fn compile(&self, target: &str, flags: &[&str], output: &str) -> PathBuf {
        rsc_in(self.folder.path(), &[&["-t", target, "-o", output, "program.scm"], flags].concat(), "")
            .success();
        self.folder.path().join(output)
    }
}

fn source_of(folder: &str, name: &str) -> String {
    fs::read_to_string(project_path(format!("bench/{folder}/{name}.scm"))).unwrap()
}

impl Host {
    fn is_available(&self) -> bool {
        self.tool.is_none_or(|tool| find(tool).is_some())
    }

    fn bytes(&self, program: &Program) -> Option<usize> {
        let read = |flags, output| fs::read(program.compile(self.name, flags, output)).unwrap();
        match self.route {
            Route::Rom => Some(2 * read(&["-m"], "small.hack").iter().filter(|&&byte| byte == b'\n').count()),
            Route::Executable(flags) => Some(read(flags, "small").len()),
            Route::RustVm | Route::Gambit => None,
        }
    }

    /// The shortest wall time of the whole process.
    fn seconds(&self, program: &Program, allowance: Duration) -> f64 {
        let source = program.folder.path().join("program.scm");
        let command = |tool: &str, words: &[&str], file: &Path| {
            let mut command = Command::new(tool);
            command.args(words).arg(file);
            command
        };
        let mut command = match self.route {
            Route::Rom => {
                command(HACK, &["run", "--display", "none"], &program.compile("hack", &[], "program.rom"))
            }
            Route::Executable(_) => Command::new(program.compile(self.name, &["-x"], "program")),
            Route::RustVm => command(RSC, &["run"], &source),
            Route::Gambit => command("gsi", &[], &source),
        };
        let (mut best, first_start) = (Duration::MAX, Instant::now());
        while first_start.elapsed() < allowance {
            command.stdin(fs::File::open(program.folder.path().join("input")).unwrap());
            let start = Instant::now();
            let output = command.output().unwrap();
            best = best.min(start.elapsed());
            let printed = String::from_utf8_lossy(&output.stdout);
            assert!(
                output.status.success() && printed.trim() == program.expected,
                "{} on {}: {output:?}",
                program.name,
                self.name
            );
        }
        best.as_secs_f64()
    }
}

fn print_table(programs: &[Program], hosts: &[&Host], mut cell: impl FnMut(&Program, &Host) -> String) {
    let names: Vec<&str> = hosts.iter().map(|host| host.name).collect();
    println!("\n| | {} |\n|---|{}", names.join(" | "), "--:|".repeat(hosts.len()));
    for program in programs {
        let cells =
            hosts.iter().map(|host| if host.is_available() { cell(program, host) } else { "–".into() });
        println!("| {} | {} |", program.name, cells.collect::<Vec<_>>().join(" | "));
    }
    println!();
}

fn print_sizes_and_times() {
    println!("Bytes with -m, and milliseconds for the whole process:");
    let idle = Program::new("start-up", "(display 0) ;=> 0\n");
    let programs: Vec<Program> =
        [idle].into_iter().chain(PROGRAMS.map(|name| Program::read("programs", name))).collect();
    print_table(&programs, &HOSTS.each_ref(), |program, host| {
        let size = host.bytes(program).map(|bytes| format!("{bytes} B, ")).unwrap_or_default();
        format!("{size}{:.0} ms", 1000.0 * host.seconds(program, TIME_FOR_A_PROGRAM))
    });
}

/// Prints each time as a multiple of gsi's, and then each host's geometric mean of those.
fn print_ratios(programs: &[Program], hosts: &[&Host]) {
    let mut gsi_seconds = HashMap::new();
    let mut logarithms: BTreeMap<&str, f64> = BTreeMap::new();
    print_table(programs, hosts, |program, host| {
        let baseline = *gsi_seconds
            .entry(program.name.clone())
            .or_insert_with(|| GSI.seconds(program, TIME_FOR_A_RATIO));
        if host.route == Route::Gambit {
            return format!("{:.0} ms", 1000.0 * baseline);
        }
        let ratio = host.seconds(program, TIME_FOR_A_RATIO) / baseline;
        *logarithms.entry(host.name).or_default() += ratio.ln() / programs.len() as f64;
        format!("{ratio:.2}")
    });
    let means: Vec<_> = logarithms.iter().map(|(host, mean)| format!("{host} {:.2}", mean.exp())).collect();
    println!("Geometric means: {}\n", means.join(", "));
}

fn main() {
    let only_data = std::env::args().any(|argument| argument == "data");
    if !only_data {
        print_sizes_and_times();
    }
    if !GSI.is_available() {
        return println!("For the times beside gsi, install the package gambc.");
    }
    println!("Time as a multiple of gsi's, start-up included:");
    let hosts: Vec<&Host> = HOSTS.iter().filter(|host| host.route != Route::Rom).collect();
    if !only_data {
        print_ratios(
            &[Program::calling("fib", "(fib 30)", 832_040), Program::calling("tak", "(tak 24 16 8)", 9)],
            &hosts,
        );
    }
    print_ratios(&DATA_PROGRAMS.map(|name| Program::read("data", name)), &hosts);
}

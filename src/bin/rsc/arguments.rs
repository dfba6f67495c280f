//! The command line, which follows that of Ribbit's own compiler.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{ArgAction, Parser};
use hack_assembler::Board;

const MORE_HELP: &str = "\
Features:
  -f+ FEATURE        Pin a feature on
  -f- FEATURE        Pin a feature off
  -f= FEATURE DATUM  Pin a feature to a value

Examples:
  rsc -o fib.rom fib.scm              a ROM for `hack run`
  rsc --board classic -o f.hack f.scm a ROM for the course's CPU emulator
  rsc -t c -x -o fib fib.scm          an executable, by way of C
  rsc -t js -m -o fib.js fib.scm      JavaScript, as small as it gets
  rsc run fib.scm                     run it at once; `rsc run` alone is a REPL";

/// Compiles a Scheme program, with the part of the library that it uses, into one file for a host.
#[derive(Clone, Parser)]
#[command(name = "rsc", version, after_help = MORE_HELP, arg_required_else_help = true, args_override_self = true)]
pub struct Arguments {
    /// The program, or - for standard input
    pub file: PathBuf,

    /// hack, asm (x86), c, js, py, wasm or rvm [default: hack, or the ending of HOST_FILE]
    #[arg(short, long, value_name = "HOST")]
    target: Option<String>,

    /// For hack: flat, or classic for the course's own computer [default: flat]
    #[arg(long, value_name = "BOARD")]
    board: Option<Board>,

    /// r4rs, r4rs/tiny, r7rs, min, max, max-tc, empty or a file; repeatable [default: r4rs]
    #[arg(short, long)]
    library: Vec<String>,

    /// The output, or - for standard output. For hack, it ends in .rom, .hack, .hex or .asm [default: FILE.HOST]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Make OUT an executable. With a name after it, as in -x NAME, make that file one
    #[arg(short = 'x', long = "exe", alias = "executable")]
    pub executable: bool,

    #[arg(long, hide = true, value_name = "NAME")]
    executable_name: Option<PathBuf>,

    /// Make OUT as small as possible
    #[arg(short, long)]
    minify: bool,

    /// How the program is encoded for its VM
    #[arg(short, long, default_value = "auto", value_parser = ["original", "skip", "optimal", "auto"])]
    encoding: String,

    /// Use this annotated VM in place of the host's own
    #[arg(short = 'r', long = "rvm", value_name = "HOST_FILE")]
    host_file: Option<PathBuf>,

    /// Look for imported libraries in this folder too; repeatable
    #[arg(short = 'I', long, value_name = "DIR")]
    import_path: Vec<PathBuf>,

    /// Read the library's files from this folder, in place of the built-in ones
    #[arg(short = 'L', long, value_name = "DIR")]
    library_folder: Option<PathBuf>,

    /// Append this file to the encoded program
    #[arg(short, long, value_name = "FILE")]
    pub input: Option<PathBuf>,

    /// Show where the output's size goes
    #[arg(short, long, action = ArgAction::Count)]
    pub verbose: u8,

    /// Print the program as analysis leaves it, in place of compiling it
    #[arg(long)]
    pub expand: bool,

    /// Compile the program as it is written, without simplifying it
    #[arg(long)]
    no_optimize: bool,

    #[arg(long, hide = true, num_args = 2, allow_hyphen_values = true, value_names = ["FEATURE", "DATUM"])]
    set_feature: Vec<String>,
}

impl Arguments {
    pub fn from_command_line() -> Self {
        let words = respell(std::env::args_os().collect());
        // The word after `-x` is the executable's name only if the program is another word.
        Self::try_parse_from(&words).unwrap_or_else(|_| Self::parse_from(name_executable(&words)))
    }

    /// One compilation for each file to write: `-o OUT -x NAME` asks for the source and the executable.
    pub fn jobs(&self) -> Vec<Self> {
        let Some(name) = &self.executable_name else { return vec![self.clone()] };
        let wants_source = self.output.as_ref().is_some_and(|output| output != name);
        let executable = Self { output: Some(name.clone()), executable: true, ..self.clone() };
        wants_source.then(|| self.clone()).into_iter().chain([executable]).collect()
    }

    fn is_piped(&self) -> bool {
        self.reads_standard_input()
            || self.file == Path::new("/dev/stdin")
            || self.file.metadata().is_ok_and(|file| !file.is_file())
    }

    pub fn reads_standard_input(&self) -> bool {
        self.file == Path::new("-")
    }

    fn target(&self) -> String {
        let ending = self.host_file.as_deref().and_then(ending);
        self.target.clone().or(ending).unwrap_or_else(|| "hack".into())
    }

    /// The file to write, or `None` for standard output.
    pub fn output(&self) -> Option<PathBuf> {
        let target = self.target();
        match &self.output {
            Some(path) => (path != Path::new("-")).then(|| path.clone()),
            None if self.is_piped() || self.expand || target == "rvm" => None,
            None => {
                let mut path = self.file.clone().into_os_string();
                path.push(match target.as_str() {
                    "hack" => ".rom".to_owned(),
                    _ if self.executable => format!(".{target}.exe"),
                    _ => format!(".{target}"),
                });
                Some(path.into())
            }
        }
    }

    pub fn options(&self) -> rsc::Options {
        let mut options = rsc::Options::default();
        options.target = self.target();
        options.board = self.board.unwrap_or(Board::Flat).to_string();
        options.host_file.clone_from(&self.host_file);
        options.libraries.clone_from(&self.library);
        options.library_folder.clone_from(&self.library_folder);
        options.import_paths.clone_from(&self.import_path);
        options.features = self.set_feature.chunks(2).map(|pin| (pin[0].clone(), pin[1].clone())).collect();
        options.encoding.clone_from(&self.encoding);
        options.format = self.output().as_deref().and_then(ending);
        options.executable = self.executable;
        options.minify = self.minify;
        options.optimize = !self.no_optimize;
        options
    }
}

fn ending(path: &Path) -> Option<String> {
    path.extension().map(|ending| ending.to_string_lossy().to_lowercase())
}

/// Rewrites the options of Ribbit's that clap has no way to spell.
pub fn respell(words: Vec<OsString>) -> Vec<OsString> {
    let mut respelled = Vec::new();
    let mut words = words.into_iter();
    while let Some(word) = words.next() {
        match word.to_str().unwrap_or_default() {
            "--" => respelled.extend([word].into_iter().chain(words.by_ref())),
            switch @ ("-f+" | "--enable-feature" | "-f-" | "--disable-feature") => {
                let value = if matches!(switch, "-f+" | "--enable-feature") { "#t" } else { "#f" };
                respelled.push("--set-feature".into());
                respelled.extend(words.next().into_iter().flat_map(|feature| [feature, value.into()]));
            }
            "-f=" => respelled.push("--set-feature".into()),
            // Ribbit's reports on its own workings: here there is the one report.
            "-ps" | "-cs" => respelled.push("--verbose".into()),
            "-bs" | "-di" => respelled.extend(words.next().map(|_| "--verbose".into())),
            "-q" => {}
            _ => respelled.push(word),
        }
    }
    respelled
}

/// Gives `-x` the word that follows it, unless that is an option or a program.
fn name_executable(words: &[OsString]) -> Vec<OsString> {
    let is_name = |word: &OsString| {
        let is_source = matches!(ending(Path::new(word)).as_deref(), Some("scm" | "ss" | "sld"));
        !is_source && !word.as_encoded_bytes().starts_with(b"-")
    };
    let respell = |(index, word): (usize, &OsString)| match word.to_str() {
        Some("-x" | "--exe" | "--executable") if words.get(index + 1).is_some_and(is_name) => {
            "--executable-name".into()
        }
        _ => word.clone(),
    };
    words.iter().enumerate().map(respell).collect()
}

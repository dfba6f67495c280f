//! The options that `repl`, `run` and `debug` share.

use std::num::NonZeroU64;
use std::path::PathBuf;

use anyhow::{Context, ensure};
use clap::ValueEnum;
use hack_assembler::{Board, Dialect, Image};
use hack_emulator::{Engine, Machine, Timer};

use crate::program::Program;
use hack_views::clock::Clock;
use hack_views::display::{self, Settings};

/// The clock that the timer assumes where a run has no real time and no `--clock`.
pub const NOMINAL_HERTZ: NonZeroU64 = NonZeroU64::new(25_000_000).unwrap();

#[derive(clap::Args)]
pub struct MachineOptions {
    /// Where to show the screen [default: none if standard input is no terminal, else a window if one can open]
    #[arg(long)]
    pub display: Option<DisplayKind>,
    #[command(flatten)]
    pub board: BoardOptions,
    /// How to run the instructions; the results are identical
    #[arg(long, default_value = "fast")]
    pub engine: EngineKind,
    /// Cycles a second, such as 4MHz, or max [default: 4MHz for the classic board on a display, else max]
    #[arg(long, value_name = "RATE")]
    pub clock: Option<Clock>,
    /// Stop after exactly this many cycles, with exit status 3
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub max_cycles: Option<u64>,
    /// Set a word before the run; numbers or symbols; repeatable
    #[arg(long, value_name = "ADDR=VALUE")]
    pub set: Vec<String>,
    /// Print words after the run; numbers or symbols; repeatable
    #[arg(long, value_name = "ADDR[..LAST]")]
    pub dump: Vec<String>,
    /// Write the last screen as text; - is standard output
    #[arg(long, value_name = "FILE")]
    pub dump_screen: Option<PathBuf>,
    /// Write the last screen as a picture
    #[arg(long, value_name = "FILE.png")]
    pub screenshot: Option<PathBuf>,
    /// The only folder that the machine can reach [default: the current one for Scheme, else none]
    #[arg(long, value_name = "DIR")]
    pub disk: Option<PathBuf>,
    /// Print counts of instructions, cycles and seconds on standard error
    #[arg(long)]
    pub stats: bool,
    /// On the classic board, give letters in the case that they were typed in, and not as capitals
    #[arg(long)]
    pub keep_case: bool,
    /// The size of one of the machine's pixels in a new window [default: to suit the monitor]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=8))]
    pub scale: Option<u8>,
}

/// Which computer a file is meant for, where the file does not say.
#[derive(Clone, Copy, clap::Args)]
pub struct BoardOptions {
    /// The board of a .hack, .hex or .scm file, or of the REPL: classic or flat
    #[arg(long = "board", value_name = "BOARD")]
    pub kind: Option<Board>,
    #[command(flatten)]
    pub course: CourseOption,
}

#[derive(Clone, Copy, clap::Args)]
pub struct CourseOption {
    /// Read assembly as the course's assembler does, with no directives and no expressions
    #[arg(long)]
    course: bool,
}

impl CourseOption {
    pub fn dialect(self) -> Dialect {
        if self.course { Dialect::Course } else { Dialect::Extended }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum DisplayKind {
    /// A window of its own
    Window,
    /// Drawn with characters in this terminal
    Terminal,
    /// No screen: standard input is typed, and the TTY goes to standard output
    None,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum EngineKind {
    /// The plain reference
    Step,
    /// Decodes each instruction once
    Decoded,
    /// The fastest that this computer allows
    Fast,
}

impl MachineOptions {
    /// A machine with the program, its disk and the `--set` words. Its timer counts cycles.
    pub fn build(&self, program: &Program) -> anyhow::Result<Machine> {
        let mut machine = Machine::new(&program.image);
        machine.set_engine(match self.engine {
            EngineKind::Step => Engine::Step,
            EngineKind::Decoded => Engine::Decoded,
            EngineKind::Fast => Engine::Fast,
        });
        machine.set_timer(Timer::Cycles(self.machine_hertz()));
        if let Some(folder) = self.disk_folder(program) {
            machine
                .mount_disk(&folder)
                .with_context(|| format!("cannot use {} as the disk", folder.display()))?;
        }
        if machine.board().design().devices.is_some() {
            for (name, text) in rsc::on_demand_files() {
                machine.add_built_in_file(&name, text.as_bytes());
            }
        }
        for setting in &self.set {
            set_word(&mut machine, &program.image, setting).with_context(|| format!("--set {setting}"))?;
        }
        Ok(machine)
    }

    pub fn disk_folder(&self, program: &Program) -> Option<PathBuf> {
        self.disk.clone().or_else(|| program.is_scheme_source.then(|| ".".into()))
    }

    /// How many cycles make a second of the machine's own time.
    pub fn machine_hertz(&self) -> NonZeroU64 {
        self.clock.and_then(Clock::hertz).unwrap_or(NOMINAL_HERTZ)
    }

    /// Scheme on the classic board takes letters of either case, so it gets them as they are typed.
    pub fn settings(&self, machine: &Machine) -> Settings {
        let display = self.display.map(|kind| match kind {
            DisplayKind::Window => display::DisplayKind::Window,
            DisplayKind::Terminal => display::DisplayKind::Terminal,
            DisplayKind::None => display::DisplayKind::None,
        });
        let keep_case = self.keep_case || machine.console().is_some();
        Settings { display, scale: self.scale, clock: self.clock, keep_case }
    }
}

fn set_word(machine: &mut Machine, image: &Image, setting: &str) -> anyhow::Result<()> {
    let (address, value) = setting.split_once('=').context("expected ADDR=VALUE")?;
    let (address, value) = (parse_address(machine, image, address)?, parse_value(image, value)?);
    ensure!((-0x8000..=0xFFFF).contains(&value), "{value} does not fit a word, which holds -32768 to 65535");
    Ok(machine.write(address, value as u16)?)
}

/// An address that exists on the machine's board.
pub fn parse_address(machine: &Machine, image: &Image, text: &str) -> anyhow::Result<u16> {
    let value = parse_value(image, text)?;
    let address = u16::try_from(value).ok().filter(|&address| machine.read(address).is_some());
    address.with_context(|| format!("the {} board has no address {value}", machine.board()))
}

/// A decimal, `0x` or `0b` number, or a symbol.
fn parse_value(image: &Image, text: &str) -> anyhow::Result<i64> {
    let text = text.trim();
    let (sign, magnitude) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let magnitude = magnitude.to_ascii_lowercase();
    let (digits, radix) = match magnitude.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0b", digits)) => (digits, 2),
        _ => (magnitude.as_str(), 10),
    };
    let number = u32::from_str_radix(digits, radix).ok().map(|number| sign * i64::from(number));
    number
        .or_else(|| image.symbol(text))
        .with_context(|| format!("`{text}` is not a 16-bit number or a symbol of the program"))
}

/// A whole number, perhaps written as `1_000_000` or `2e9`.
fn parse_count(text: &str) -> Result<u64, &'static str> {
    let digits = text.replace('_', "");
    let (mantissa, exponent) = digits.split_once(['e', 'E']).unwrap_or((&digits, "0"));
    let count = || mantissa.parse::<u64>().ok()?.checked_mul(10u64.checked_pow(exponent.parse().ok()?)?);
    count().ok_or("expected a whole number, such as 1000000 or 1e6")
}

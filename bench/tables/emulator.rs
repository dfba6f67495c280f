//! The whole `hack` process beside `bench/baseline.c`, on the same ROMs in the same run.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use hack_assembler::{Board, Format};

const INSTRUCTIONS: u64 = 2_000_000_000;
const REPEATS: usize = 3;
const CYCLE_LIMIT_STATUS: i32 = 3;

const WORKLOADS: [(&str, Board); 3] =
    [("stack.asm", Board::Classic), ("sieve.asm", Board::Classic), ("forever.scm", Board::Flat)];

fn source(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("bench").join(name)
}

/// Runs a command to its end, and gives the seconds that it took.
fn time(command: &mut Command, expected_status: i32) -> Result<f64> {
    let start = Instant::now();
    let output =
        command.stdin(Stdio::null()).output().with_context(|| format!("cannot start {command:?}"))?;
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.code() == Some(expected_status), "{command:?}: {}\n{errors}", output.status);
    Ok(start.elapsed().as_secs_f64())
}

/// The median time of `hack run`.
fn time_engine(name: &str, board: Board, engine: &str) -> Result<f64> {
    let cycles = if board == Board::Flat { 2 * INSTRUCTIONS } else { INSTRUCTIONS };
    let mut hack = Command::new(env!("CARGO_BIN_EXE_hack"));
    hack.arg("run").arg(source(name)).args(["--display", "none", "--engine", engine]);
    hack.args(["--max-cycles", &cycles.to_string()]);
    let mut times = (0..REPEATS).map(|_| time(&mut hack, CYCLE_LIMIT_STATUS)).collect::<Result<Vec<_>>>()?;
    times.sort_by(f64::total_cmp);
    Ok(times[REPEATS / 2])
}

pub fn print_table() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let (baseline, rom) = (folder.path().join("baseline"), folder.path().join("program.hack"));
    time(Command::new("cc").arg("-O2").arg("-o").args([&baseline, &source("baseline.c")]), 0)?;

    println!("| Two billion instructions of | baseline.c | `--engine decoded` | `--engine fast` |");
    println!("|---|---|---|---|");
    for (name, board) in WORKLOADS {
        if board == Board::Flat {
            time(Command::new(env!("CARGO_BIN_EXE_rsc")).arg("-o").args([&rom, &source(name)]), 0)?;
        } else {
            std::fs::write(&rom, hack_assembler::load(&source(name), None)?.image.encode(Format::Hack))?;
        }
        let plain =
            time(Command::new(&baseline).arg(board.to_string()).arg(&rom).arg(INSTRUCTIONS.to_string()), 0)?;
        let times = [time_engine(name, board, "decoded")?, time_engine(name, board, "fast")?];
        let [decoded, fast] = times.map(|time| format!("{time:.2} s, {:.1} ×", plain / time));
        println!("| {name} | {plain:.2} s | {decoded} | {fast} |");
    }
    Ok(())
}

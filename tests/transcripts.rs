//! Sessions at the shell, one a file in tests/transcripts, each in an empty folder of its own.
//!
//! ```text
//! --- NAME                a file to create; its text follows
//! --- $ hack ARGUMENTS    a command, or `rsc ARGUMENTS`, or `cat NAME`; lines that start with `< ` are its input, and the rest
//!                         is its output, its error output and, unless it is 0, its exit status
//! ```
//!
//! With `HACK_BLESS=1` the test writes the outputs, to be read in the diff.

mod support;

use std::path::Path;
use std::{env, fs};

use libtest_mimic::{Arguments, Failed, Trial};
use support::commands::{hack_in, project_path, rsc_in};

fn main() {
    let paths = fs::read_dir(project_path("tests/transcripts")).unwrap().map(|entry| entry.unwrap().path());
    let trials = paths.map(|path| {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        Trial::test(name, move || check(&path))
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}

fn check(path: &Path) -> Result<(), Failed> {
    let expected = fs::read_to_string(path)?;
    assert!(expected.contains("\n--- $ "), "a transcript needs a command");
    let folder = tempfile::tempdir()?;
    let mut sections = expected.trim_end().split("\n--- ");
    let mut actual = format!("{}\n", sections.next().unwrap());
    for section in sections {
        let (title, body) = section.split_once('\n').unwrap_or((section, ""));
        let body = match title.strip_prefix("$ ") {
            Some(command) => run(folder.path(), command, body)?,
            None => {
                let file = folder.path().join(title);
                fs::create_dir_all(file.parent().unwrap())?;
                fs::write(file, body)?;
                body.to_owned()
            }
        };
        actual += &format!("{}\n\n", format!("--- {title}\n{body}").trim_end());
    }
    actual.pop();
    if env::var_os("HACK_BLESS").is_some() {
        return Ok(fs::write(path, actual)?);
    }
    let same =
        expected.lines().zip(actual.lines()).take_while(|(expected, actual)| expected == actual).count();
    let rest = |text: &str| text.lines().skip(same).take(12).collect::<Vec<_>>().join("\n");
    if expected != actual {
        let place = format!("{}:{}", path.display(), same + 1);
        return Err(format!("{place} expects\n{}\nbut got\n{}", rest(&expected), rest(&actual)).into());
    }
    Ok(())
}

/// The command's input lines, and then all that it prints.
fn run(folder: &Path, command: &str, body: &str) -> Result<String, Failed> {
    let inputs = || body.lines().map_while(|line| line.strip_prefix("< "));
    let output = match command.split(' ').collect::<Vec<_>>()[..] {
        ["cat", name] => {
            fs::read_to_string(folder.join(name)).unwrap_or_else(|_| "[no such file]".to_owned())
        }
        [name @ ("hack" | "rsc"), ref arguments @ ..] => {
            let run_in = if name == "hack" { hack_in } else { rsc_in };
            let outcome =
                run_in(folder, arguments, inputs().map(|line| format!("{line}\n")).collect::<String>());
            let status = outcome.status.ok_or("the command was killed")?;
            let status = if status == 0 { String::new() } else { format!("[exit {status}]") };
            outcome.stdout + &outcome.stderr + &status
        }
        _ => return Err(format!("unknown command: {command}").into()),
    };
    let output = output.lines().map(|line| format!("{}\n", line.trim_end()));
    Ok(inputs().map(|line| format!("< {line}\n")).chain(output).collect())
}

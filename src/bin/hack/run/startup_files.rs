//! `hack repl FILE`: the machine loads each file itself, by a `load` that is typed at its prompt.
//! The classic board has no disk, so there the file's text is typed.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use hack_assembler::decode_text;
use hack_emulator::Machine;

const LARGEST_FILE: u64 = 32 << 20;

/// The text to type. A file outside the disk folder becomes a read-only file of the disk: the user has
/// named it, but the machine gains no way to its neighbours.
pub fn load_commands(
    files: &[PathBuf],
    disk: Option<&Path>,
    machine: &mut Machine,
) -> anyhow::Result<String> {
    let disk = disk.and_then(|folder| folder.canonicalize().ok());
    let mut typed = String::new();
    for file in files {
        let contents = read(file).with_context(|| format!("cannot read {}", file.display()))?;
        let path = file.canonicalize().unwrap_or_else(|_| file.clone());
        let inside = disk.as_ref().and_then(|disk| path.strip_prefix(disk).ok());
        let name = inside.unwrap_or(&path).to_string_lossy().replace(char::is_control, "?");
        typed += &format!("(load \"{}\")\n", name.replace('\\', "\\\\").replace('"', "\\\""));
        machine.add_built_in_file(&name, contents);
    }
    Ok(typed)
}

pub fn contents(files: &[PathBuf]) -> anyhow::Result<String> {
    let text = |file: &PathBuf| {
        let bytes = read(file).with_context(|| format!("cannot read {}", file.display()))?;
        Ok(format!("{}\n", decode_text(&bytes).trim_end()))
    };
    files.iter().map(text).collect()
}

fn read(file: &Path) -> anyhow::Result<Vec<u8>> {
    let mut contents = Vec::new();
    File::open(file)?.take(LARGEST_FILE + 1).read_to_end(&mut contents)?;
    ensure!(contents.len() as u64 <= LARGEST_FILE, "it is larger than {} MiB", LARGEST_FILE >> 20);
    Ok(contents)
}

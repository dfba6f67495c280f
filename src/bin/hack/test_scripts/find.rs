//! From what the user names to scripts, and from what a script names to a student's program.

use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, ensure};
use hack_assembler::Format;
use hack_emulator::script::beside;

use crate::program::with_ending;

/// The scripts in a folder, the script of a program, or the script that `path` is.
pub fn scripts(path: &Path) -> anyhow::Result<Vec<PathBuf>> {
    let unreadable = || format!("cannot read {}", path.display());
    if path.is_dir() {
        return files_below(path, &|file| has_ending(file, "tst")).with_context(unreadable);
    }
    if has_ending(path, "asm") || Format::of_path(path).is_some() {
        let name = format!("{}.tst", path.file_stem().unwrap_or_default().display());
        let script = beside(path, &name);
        ensure!(script.exists(), "{} is a program, and there is no {name} beside it", path.display());
        return Ok(vec![script]);
    }
    let script = with_ending(path, "tst").unwrap_or_else(|| path.to_owned());
    fs::metadata(&script).with_context(unreadable)?;
    Ok(vec![script])
}

/// The program in a student's folder, or else the only one of its name further down. Case does not count, and
/// the source will do for a `.hack` file that was not handed in.
pub fn program(folder: &Path, name: &str) -> Result<PathBuf, String> {
    let name = Path::new(name.rsplit(['/', '\\']).next().unwrap_or(name));
    for name in [name, &name.with_extension("asm")] {
        let is_alike = |file: &Path| file.file_name().is_some_and(|other| other.eq_ignore_ascii_case(name));
        let mut found = files_below(folder, &|file| is_alike(file) && file.is_file())
            .map_err(|error| format!("cannot read {}: {error}", folder.display()))?;
        prefer(&mut found, |file| file.parent() == Some(folder));
        if found.windows(2).all(|pair| pair[0].parent() == pair[1].parent()) {
            prefer(&mut found, |file| file.ends_with(name));
        }
        match &found[..] {
            [] => {}
            [only] => return Ok(only.clone()),
            [first, second, ..] => {
                let (name, first, second) = (name.display(), first.display(), second.display());
                return Err(format!("there is more than one {name}: {first} and {second}"));
            }
        }
    }
    Err(format!("there is no {} in {}", name.display(), folder.display()))
}

/// Keeps only the better files, if there are any.
fn prefer(files: &mut Vec<PathBuf>, is_better: impl Fn(&Path) -> bool) {
    if files.iter().any(|file| is_better(file)) {
        files.retain(|file| is_better(file));
    }
}

fn has_ending(file: &Path, ending: &str) -> bool {
    file.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending))
}

/// The wanted files below a folder, in order of name. Hidden files and links to folders are left out.
fn files_below(folder: &Path, is_wanted: &dyn Fn(&Path) -> bool) -> io::Result<Vec<PathBuf>> {
    let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut files = Vec::new();
    for entry in entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")) {
        if entry.file_type()?.is_dir() {
            files.extend(files_below(&entry.path(), is_wanted)?);
        } else if is_wanted(&entry.path()) {
            files.push(entry.path());
        }
    }
    Ok(files)
}

//! Lists every Scheme file in this folder, for `lib.rs`.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "a build script has the system")]

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=.");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("files.rs"), table(&env::current_dir()?)?)
}

/// Rust source for the table of files.
fn table(library: &Path) -> io::Result<String> {
    let mut table = String::from("&[\n");
    for path in files_under(library)?
        .iter()
        .filter(|path| path.extension().is_some_and(|ending| ending == "scm" || ending == "sld"))
    {
        let name = path.strip_prefix(library).unwrap_or(path).to_string_lossy().replace('\\', "/");
        table += &format!("({name:?}, include_str!({path:?})),\n");
    }
    Ok(table + "]")
}

fn files_under(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        files.extend(if path.is_dir() { files_under(&path)? } else { vec![path] });
    }
    files.sort();
    Ok(files)
}

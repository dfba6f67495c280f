//! What to compile, and how.

use std::path::PathBuf;

/// A program's main file.
#[derive(Clone, Copy, Debug)]
pub enum Source<'a> {
    /// A file on disk. Its includes are found beside it.
    File(&'a std::path::Path),
    /// Text that is already in memory. Its includes are found in the current folder.
    Text {
        /// What error messages call it.
        name: &'a str,
        /// The text, in any encoding that a file may have.
        bytes: &'a [u8],
    },
}

/// The choices that the `rsc` command offers. Start from [`Options::default`], which compiles for Hack.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The host: `hack`, `asm`, `c`, `js`, `py`, `wasm` or `rvm`, or any name together with `host_file`.
    pub target: String,
    /// For Hack, the board: `flat`, or `classic` for the course's own computer.
    pub board: String,
    /// An annotated VM to use in place of the target's own.
    pub host_file: Option<PathBuf>,
    /// The libraries, of which the last is loaded first. With none, `r4rs`, or `r7rs` for a program that imports.
    pub libraries: Vec<String>,
    /// A folder to read library files from, in place of those that are built in.
    pub library_folder: Option<PathBuf>,
    /// Where `import` looks for `.sld` files, after the program's own folder.
    pub import_paths: Vec<PathBuf>,
    /// Pinned features, each with the text of a datum: `#t` for on, `#f` for off. The last for a name wins.
    pub features: Vec<(String, String)>,
    /// The RIBN's encoding: `original`, `skip`, `optimal` or `auto`.
    pub encoding: String,
    /// The ending of the output's name, without the dot, where the host has more than one format.
    pub format: Option<String>,
    /// Bytes to append to the RIBN, for the program to read as its input.
    pub input: Vec<u8>,
    /// Make an executable.
    pub executable: bool,
    /// Make the output as small as possible.
    pub minify: bool,
    /// Simplify the program before generating code. On by default.
    pub optimize: bool,
    /// Let the optimiser remove none of the program's own `let` variables, so that a debugger can show them.
    pub keep_variables: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            target: "hack".into(),
            board: "flat".into(),
            host_file: None,
            libraries: Vec::new(),
            library_folder: None,
            import_paths: Vec::new(),
            features: Vec::new(),
            encoding: "auto".into(),
            format: None,
            input: Vec::new(),
            executable: false,
            minify: false,
            optimize: true,
            keep_variables: false,
        }
    }
}

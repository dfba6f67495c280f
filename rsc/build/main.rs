//! Builds the library's text into the crate, and compiles the embedded interpreter's program.
//!
//! Compiling R7RS takes far longer than making an interpreter may, so it is done here, once, by the
//! crate's own front end. That is why this script includes part of `src/`.

mod library;
mod stand_ins;

#[allow(dead_code, unused_imports, reason = "the crate uses the rest")]
#[path = "../src"]
mod compiler {
    pub mod analyze;
    pub mod annotation;
    pub mod compile;
    #[path = "embed/entry.rs"]
    pub mod entry;
    pub mod error;
    pub mod expand;
    pub mod files;
    pub mod graph;
    pub mod ir;
    pub mod limits;
    pub mod listing;
    pub mod optimize;
    pub mod options;
    pub mod reader;
    pub mod source;
    pub mod syntax;
    pub mod tag;
    pub mod tree;
    pub mod unit;
    pub mod vm {
        pub mod heap;
        pub mod image;
        pub mod instruction;
        pub mod link;
        pub mod primitive;
        pub mod word;
    }
}

use std::path::{Path, PathBuf};
use std::{env, fs, io};

// The compiler's modules know each other as `crate::NAME`.
use compiler::*;
use stand_ins::*;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=lib");
    let folder = env::current_dir()?.join("lib");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("library.rs"), library::table(&folder)?)?;

    // With a mistake in the library, `rsc` should still build, to help in finding it.
    let image = interpreter_image(&folder).unwrap_or_else(|mistake| {
        println!("cargo::warning=the embedded interpreter will not work, as its library does not compile:");
        mistake.to_string().lines().for_each(|line| println!("cargo::warning={line}"));
        Vec::new()
    });
    fs::write(out.join("interpreter.image"), image)
}

fn interpreter_image(folder: &Path) -> Result<Vec<u8>, error::Error> {
    let options = options::Options {
        target: "rust".into(),
        libraries: vec!["r7rs".into()],
        library_folder: Some(folder.into()),
        ..Default::default()
    };
    let source = options::Source::Text { name: "the interpreter", bytes: b"" };
    compile::with_compilation(source, &options, |compilation| {
        Ok(vm::link::compile_image(compilation, entry::ALL)?.to_bytes())
    })
}

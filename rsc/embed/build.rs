//! Compiles R7RS into the interpreter's image. A library that does not compile fails the build.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "a build script has the system")]

use std::path::PathBuf;
use std::{env, fs, thread};

use rsc_front::files::Files;
use rsc_front::options::{Options, Source};
use rsc_front::{Compilation, limits};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let compiler = thread::Builder::new().stack_size(limits::STACK_BYTES).spawn(compile);
    let bytes = compiler.expect("a thread can start").join().expect("the library compiles");
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(folder.join("interpreter.image"), bytes).expect("OUT_DIR can be written");
}

fn compile() -> Vec<u8> {
    let source = Source::Text { name: "the interpreter", bytes: b"" };
    let mut options = Options::default();
    (options.target, options.libraries) = ("rust".into(), vec!["r7rs".into()]);
    let outcome = Compilation::run(source, options, Files::built_in(rsc_lib::FILES), |compilation| {
        let mut platform = rsc_vm::platform(&mut compilation.sources, rsc_vm::entry::ALL)?;
        let program = compilation.analyze(&mut platform)?;
        Ok(rsc_vm::link_program(&program, &platform.host)?.to_bytes())
    });
    outcome.unwrap_or_else(|mistake| panic!("\n{mistake}"))
}

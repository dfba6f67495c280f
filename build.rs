//! Compiles the REPL's ROM into `hack`, so that the prompt is there at once.
//! A library that does not compile fails the build.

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
    fs::write(folder.join("repl.rom"), bytes).expect("OUT_DIR can be written");
}

fn compile() -> Vec<u8> {
    let source = Source::Text { name: "roms/repl.scm", bytes: include_bytes!("roms/repl.scm") };
    let options = Options::default();
    let outcome = Compilation::run(source, options, Files::built_in(rsc_lib::FILES), |compilation| {
        let mut platform = rsc_hack::platform(compilation)?;
        let program = compilation.analyze(&mut platform)?;
        let Compilation { sources, options, .. } = compilation;
        Ok(rsc_hack::build(&program, &platform.host, sources, options)?.emit(options).bytes)
    });
    outcome.unwrap_or_else(|mistake| panic!("\n{mistake}"))
}

//! Compiles the REPL's ROM for each board into `hack`, so that the prompt is there at once.
//! A library that does not compile fails the build.

use std::path::PathBuf;
use std::{env, fs, thread};

use rsc_front::files::Files;
use rsc_front::options::{Options, Source};
use rsc_front::{Compilation, limits};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let mut classic = rsc_hack::only_integers(&Options::default());
    classic.board = "classic".into();
    let compilers =
        [("repl.rom", Options::default()), ("classic-repl.rom", classic)].map(|(name, options)| {
            let compiler = thread::Builder::new().stack_size(limits::STACK_BYTES).spawn(|| compile(options));
            (name, compiler.expect("a thread can start"))
        });
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for (name, compiler) in compilers {
        let bytes = compiler.join().expect("the library compiles");
        fs::write(folder.join(name), bytes).expect("OUT_DIR can be written");
    }
}

fn compile(options: Options) -> Vec<u8> {
    let source = Source::Text { name: "roms/repl.scm", bytes: include_bytes!("roms/repl.scm") };
    let outcome = Compilation::run(source, options, Files::built_in(rsc_lib::FILES), |compilation| {
        let mut platform = rsc_hack::platform(compilation)?;
        let program = compilation.analyze(&mut platform)?;
        let Compilation { sources, options, .. } = compilation;
        Ok(rsc_hack::build(&program, &platform.host, sources, options)?.emit(options).bytes)
    });
    outcome.unwrap_or_else(|mistake| panic!("\n{mistake}"))
}

//! Scheme on the classic board. `tests/language/classic.rs` runs the language's cases there.

mod bare;
mod compiled;
mod course;
mod repl;

use libtest_mimic::Trial;

pub fn trials() -> Vec<Trial> {
    [bare::trials(), compiled::trials(), course::trials(), repl::trials()].into_iter().flatten().collect()
}

/// What `hack asm` makes of the REPL that is built in.
fn repl_image() -> hack_assembler::Image {
    let folder = tempfile::tempdir().unwrap();
    let arguments = ["asm", "repl", "--board", "classic", "-o", "repl.rom"];
    crate::support::commands::hack_in(folder.path(), &arguments, "").success();
    hack_assembler::load(&folder.path().join("repl.rom"), None).unwrap().image
}

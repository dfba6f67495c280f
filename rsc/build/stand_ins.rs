//! In place of the parts of the crate that the front end names, and that compiling the library never reaches.

/// The library is read from its folder.
pub mod built_in {
    pub const BUILT_IN: &[(&str, &str)] = &[];
}

pub mod host {
    use crate::compile::{Compilation, Output};
    use crate::error::{Diagnostic, Result};

    pub fn emit(_: &mut Compilation) -> Result<Output> {
        Err(Diagnostic::new("the build script has no back end but the Rust VM"))
    }
}

pub use host as hack;

/// Macros that are procedures run in the very interpreter that is being built, so its library can have none.
pub mod evaluator {
    use crate::ir::Constant;

    pub enum Evaluator {}
    pub enum Procedure {}

    #[allow(dead_code, reason = "no evaluator exists to make one")]
    pub enum Progress {
        Done(Constant),
        Asks(Constant, Procedure),
    }

    impl Evaluator {
        pub fn new() -> Result<Self, String> {
            Err("the R7RS library cannot use define-macro or define-expander".into())
        }

        pub fn evaluate(&mut self, _: &Constant) -> Result<Procedure, String> {
            match *self {}
        }

        pub fn start(&mut self, _: &Procedure, _: bool, _: &Constant) -> Result<Progress, String> {
            match *self {}
        }

        pub fn resume(&mut self, _: &Procedure, _: &Constant) -> Result<Progress, String> {
            match *self {}
        }
    }
}

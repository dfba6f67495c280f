//! What runs the macros that are Scheme procedures. That takes an interpreter, which this front end is used to build.

use std::any::Any;

use crate::ir::Constant;

/// A procedure that stays inside the interpreter.
pub struct Procedure(pub Box<dyn Any>);

/// What a macro's procedure is called with.
#[derive(Clone, Copy)]
pub enum Style {
    Operands,
    /// The form and `expand`.
    Expander,
    /// The form, `rename` and `compare`.
    Renaming,
}

/// How far a macro has come.
pub enum Progress {
    Done(Constant),
    /// It has called `expand` or `rename` with this, or `compare` with its two elements. It goes on when
    /// [`MacroRunner::resume`] is given the procedure.
    Asks(Constant, Procedure),
}

/// An `Err` is the interpreter's message.
pub trait MacroRunner {
    /// Each `top_level` has definitions of its own.
    fn evaluate(&mut self, top_level: usize, form: &Constant) -> Result<Procedure, String>;

    fn start(&mut self, procedure: &Procedure, style: Style, form: &Constant) -> Result<Progress, String>;

    fn resume(&mut self, continuation: &Procedure, answer: &Constant) -> Result<Progress, String>;
}

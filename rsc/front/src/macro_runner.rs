//! What runs the macros that are Scheme procedures. That takes an interpreter, which this front end is used to build.

use std::any::Any;

use crate::ir::Constant;

/// A procedure that stays inside the interpreter.
pub struct Procedure(pub Box<dyn Any>);

/// How far an expander has come.
pub enum Progress {
    Done(Constant),
    /// It wants this form expanded, and goes on when [`MacroRunner::resume`] is given the procedure.
    Asks(Constant, Procedure),
}

/// An `Err` is the interpreter's message.
pub trait MacroRunner {
    fn evaluate(&mut self, form: &Constant) -> Result<Procedure, String>;

    /// Calls an expander with the form and `expand`, or else a macro with the form's operands.
    fn start(
        &mut self,
        procedure: &Procedure,
        is_expander: bool,
        form: &Constant,
    ) -> Result<Progress, String>;

    fn resume(&mut self, continuation: &Procedure, expansion: &Constant) -> Result<Progress, String>;
}

//! The Scheme that runs inside the compiler, for macros that are procedures. It has no files and no input.

use crate::embed::{Error, Interpreter, Value};
use crate::ir::Constant;
use crate::limits;

const SUPPORT: &str = include_str!("evaluator.scm");

pub struct Evaluator {
    interpreter: Interpreter,
    evaluate: Value,
    start: Value,
}

/// A value that stays in the interpreter.
pub struct Procedure(Value);

/// How far an expander has come.
pub enum Progress {
    Done(Constant),
    /// It wants this form expanded, and goes on when [`Evaluator::resume`] is given the procedure.
    Asks(Constant, Procedure),
}

fn explain(error: Error) -> String {
    match error {
        Error::OutOfSteps => format!("it has not ended after {} calls", limits::MACRO_STEPS),
        other => other.to_string(),
    }
}

impl Evaluator {
    pub fn new() -> Result<Self, String> {
        let mut interpreter = Interpreter::new();
        interpreter.limit_steps(Some(limits::MACRO_STEPS));
        interpreter.limit_heap(limits::MACRO_HEAP_BYTES);
        // The compiled program may be going to standard output.
        interpreter.set_output(std::io::stderr());
        let (evaluate, start) = interpreter.eval(SUPPORT).map_err(explain)?;
        Ok(Self { interpreter, evaluate, start })
    }

    pub fn evaluate(&mut self, form: &Constant) -> Result<Procedure, String> {
        let form = self.interpreter.constant_to_value(form);
        self.interpreter.call(&self.evaluate, (form,)).map(Procedure).map_err(explain)
    }

    /// Calls an expander with the form and `expand`, or else a macro with the form's operands.
    pub fn start(
        &mut self,
        procedure: &Procedure,
        is_expander: bool,
        form: &Constant,
    ) -> Result<Progress, String> {
        let form = self.interpreter.constant_to_value(form);
        let reply = self.interpreter.call(&self.start, (procedure.0.clone(), is_expander, form));
        self.progress(reply).map_err(explain)
    }

    pub fn resume(&mut self, continuation: &Procedure, expansion: &Constant) -> Result<Progress, String> {
        let expansion = self.interpreter.constant_to_value(expansion);
        let reply = self.interpreter.call(&continuation.0, (expansion,));
        self.progress(reply).map_err(explain)
    }

    fn progress(&self, reply: Result<(bool, Value, Value), Error>) -> Result<Progress, Error> {
        let (is_done, form, continuation) = reply?;
        let form = self.interpreter.value_to_constant(&form)?;
        Ok(if is_done { Progress::Done(form) } else { Progress::Asks(form, Procedure(continuation)) })
    }
}

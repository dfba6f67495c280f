//! The Scheme that runs inside the compiler, for macros that are procedures. It has no files and no input.

use std::io::Write;

use rsc_front::ir::Constant;
use rsc_front::{MacroRunner, Procedure, Progress, limits};

use crate::{Error, Interpreter, Value};

const SUPPORT: &str = include_str!("macros.scm");

/// Runs `define-macro` and `define-expander` for the front end.
pub struct Macros {
    output: fn() -> Box<dyn Write + Send>,
    /// Made for the first such macro, since most programs have none.
    running: Option<Running>,
}

struct Running {
    interpreter: Interpreter,
    evaluate: Value,
    start: Value,
}

fn explain(error: Error) -> String {
    match error {
        Error::OutOfSteps => format!("it has not ended after {} calls", limits::MACRO_STEPS),
        other => other.to_string(),
    }
}

fn value(procedure: &Procedure) -> &Value {
    procedure.0.downcast_ref().expect("the procedure is one that this runner gave")
}

impl Macros {
    /// `output` makes the stream that takes what a macro prints.
    pub fn new(output: fn() -> Box<dyn Write + Send>) -> Self {
        Macros { output, running: None }
    }

    fn running(&mut self) -> Result<&mut Running, String> {
        if let Some(running) = self.running.take() {
            return Ok(self.running.insert(running));
        }
        let mut interpreter = Interpreter::new();
        interpreter.limit_steps(Some(limits::MACRO_STEPS));
        interpreter.limit_heap(limits::MACRO_HEAP_BYTES);
        interpreter.set_output((self.output)());
        let (evaluate, start) = interpreter.eval(SUPPORT).map_err(explain)?;
        Ok(self.running.insert(Running { interpreter, evaluate, start }))
    }
}

impl MacroRunner for Macros {
    fn evaluate(&mut self, form: &Constant) -> Result<Procedure, String> {
        let Running { interpreter, evaluate, .. } = self.running()?;
        let form = interpreter.constant_to_value(form);
        Ok(Procedure(Box::new(interpreter.call::<Value>(evaluate, (form,)).map_err(explain)?)))
    }

    fn start(
        &mut self,
        procedure: &Procedure,
        is_expander: bool,
        form: &Constant,
    ) -> Result<Progress, String> {
        let Running { interpreter, start, .. } = self.running()?;
        let form = interpreter.constant_to_value(form);
        let reply = interpreter.call(start, (value(procedure).clone(), is_expander, form));
        progress(interpreter, reply).map_err(explain)
    }

    fn resume(&mut self, continuation: &Procedure, expansion: &Constant) -> Result<Progress, String> {
        let interpreter = &mut self.running()?.interpreter;
        let expansion = interpreter.constant_to_value(expansion);
        let reply = interpreter.call(value(continuation), (expansion,));
        progress(interpreter, reply).map_err(explain)
    }
}

fn progress(
    interpreter: &Interpreter,
    reply: Result<(bool, Value, Value), Error>,
) -> Result<Progress, Error> {
    let (is_done, form, continuation) = reply?;
    let form = interpreter.value_to_constant(&form)?;
    Ok(if is_done { Progress::Done(form) } else { Progress::Asks(form, Procedure(Box::new(continuation))) })
}

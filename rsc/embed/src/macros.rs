//! The Scheme that runs inside the compiler, for macros that are procedures. It has no files and no input.

use std::collections::hash_map::{Entry, HashMap};
use std::io::Write;

use rsc_front::ir::Constant;
use rsc_front::{MacroRunner, Procedure, Progress, Style, limits};

use crate::{Error, Interpreter, Symbol, Value};

const SUPPORT: &str = include_str!("macros.scm");

/// Runs `define-macro`, `define-expander` and `er-macro-transformer` for the front end.
pub struct Macros {
    output: fn() -> Box<dyn Write + Send>,
    /// For each top level that has such a macro. Most programs have none.
    running: HashMap<usize, Running>,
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

/// Its top level, and the value in the interpreter there.
fn parts(procedure: &Procedure) -> (usize, Value) {
    procedure.0.downcast_ref().cloned().expect("the procedure is one that this runner gave")
}

impl Macros {
    /// `output` makes the stream that takes what a macro prints.
    pub fn new(output: fn() -> Box<dyn Write + Send>) -> Self {
        Macros { output, running: HashMap::new() }
    }

    fn running(&mut self, top_level: usize) -> Result<&mut Running, String> {
        // No two interpreters make the same name.
        let first_gensym = (self.running.len() as i64) << 40;
        let vacancy = match self.running.entry(top_level) {
            Entry::Occupied(running) => return Ok(running.into_mut()),
            Entry::Vacant(vacancy) => vacancy,
        };
        let mut interpreter = Interpreter::new();
        interpreter.limit_steps(Some(limits::MACRO_STEPS));
        interpreter.limit_heap(limits::MACRO_HEAP_BYTES);
        interpreter.set_output((self.output)());
        interpreter.define("first-gensym", first_gensym).map_err(explain)?;
        let (evaluate, start) = interpreter.eval(SUPPORT).map_err(explain)?;
        Ok(vacancy.insert(Running { interpreter, evaluate, start }))
    }
}

impl MacroRunner for Macros {
    fn evaluate(&mut self, top_level: usize, form: &Constant) -> Result<Procedure, String> {
        let Running { interpreter, evaluate, .. } = self.running(top_level)?;
        let form = interpreter.constant_to_value(form);
        let value: Value = interpreter.call(evaluate, (form,)).map_err(explain)?;
        Ok(Procedure(Box::new((top_level, value))))
    }

    fn start(&mut self, procedure: &Procedure, style: Style, form: &Constant) -> Result<Progress, String> {
        let (top_level, procedure) = parts(procedure);
        let Running { interpreter, start, .. } = self.running(top_level)?;
        let style = match style {
            Style::Operands => "operands",
            Style::Expander => "expander",
            Style::Renaming => "renaming",
        };
        let form = interpreter.constant_to_value(form);
        let reply = interpreter.call(start, (procedure, Symbol(style.into()), form));
        progress(top_level, interpreter, reply).map_err(explain)
    }

    fn resume(&mut self, continuation: &Procedure, answer: &Constant) -> Result<Progress, String> {
        let (top_level, continuation) = parts(continuation);
        let interpreter = &mut self.running(top_level)?.interpreter;
        let answer = interpreter.constant_to_value(answer);
        let reply = interpreter.call(&continuation, (answer,));
        progress(top_level, interpreter, reply).map_err(explain)
    }
}

fn progress(
    top_level: usize,
    interpreter: &Interpreter,
    reply: Result<(bool, Value, Value), Error>,
) -> Result<Progress, Error> {
    let (is_done, form, continuation) = reply?;
    let form = interpreter.value_to_constant(&form)?;
    let continuation = Procedure(Box::new((top_level, continuation)));
    Ok(if is_done { Progress::Done(form) } else { Progress::Asks(form, continuation) })
}

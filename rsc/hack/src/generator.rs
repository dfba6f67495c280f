//! Code generation for procedures. `rvm-hack/asm/calls.asm` draws the frames.

use std::collections::HashMap;
use std::rc::Rc;

use hack_assembler::Board;
use rvm_hack::{CHECK_INTERVAL, Code, DEEPEST_FRAME, Graph, Op, Owner, Place, Singleton, Storage, Value};

use super::captures::Captures;
use super::context::Context;
use super::resident::definitions;
use rsc_front::annotation::HostFile;
use rsc_front::error::{Diagnostic, Result};
use rsc_front::ir::{GlobalId, Lambda, LocalId, Program};
use rsc_front::source::{Sources, Span};
use rsc_front::tag;

/// A procedure that calls can go straight to.
#[derive(Clone, Debug)]
pub struct Known {
    pub entry: Code,
    /// `None` if it has a rest parameter.
    pub count: Option<usize>,
    /// The variables that a call passes before the arguments.
    pub lifted: Rc<[LocalId]>,
    /// For a join, the depth of the frame that its parameters go on top of.
    pub join_depth: Option<usize>,
}

/// Where a global variable's value is.
#[derive(Clone, Debug)]
pub enum Home {
    Fixed(Value),
    /// In field 0 of this symbol.
    Symbol(Value),
}

/// The procedure whose code is being generated.
pub struct Frame {
    pub cells: HashMap<LocalId, usize>,
    pub name: String,
    pub owner: Owner,
    pub in_library: bool,
    /// The joins whose `letrec` body is being generated. A jump from there cannot be part of a loop.
    pub entering: Vec<Code>,
}

pub struct Generator<'a> {
    pub program: &'a Program,
    pub sources: &'a Sources,
    pub host: &'a HostFile,
    pub board: Board,
    pub captures: &'a Captures,
    /// The live primitives. A `define-primitive` is known by its place here.
    pub primitives: &'a [String],
    pub graph: Graph,
    pub frame: Frame,
    pub span: Span,
    pub globals: HashMap<GlobalId, Home>,
    pub known_globals: HashMap<GlobalId, Known>,
    pub known_locals: HashMap<LocalId, Known>,
    pub fixed_locals: HashMap<LocalId, Value>,
    pub primitive_procedures: HashMap<Rc<str>, (Value, Known)>,
    /// The first instruction and name of each procedure that errors may have to name, and where the list goes.
    pub procedure_names: Vec<(Value, Code, String)>,
    pub used_values: Vec<Value>,
    pub names_variable: Option<Value>,
}

const TOP_LEVEL: &str = "top level";

/// Gives the program's graph and its first instruction.
pub fn generate(
    program: &Program,
    sources: &Sources,
    host: &HostFile,
    board: Board,
    primitives: &[String],
) -> Result<(Graph, Code)> {
    let mut graph = Graph::default();
    let main = graph.label();
    let owner = graph.procedure(TOP_LEVEL, false, main);
    let frame =
        Frame { cells: HashMap::new(), name: String::new(), owner, in_library: false, entering: Vec::new() };
    let mut generator = Generator {
        program,
        sources,
        host,
        board,
        captures: &Captures::of(program),
        primitives,
        graph,
        frame,
        span: Span::default(),
        globals: HashMap::new(),
        known_globals: HashMap::new(),
        known_locals: HashMap::new(),
        fixed_locals: HashMap::new(),
        primitive_procedures: HashMap::new(),
        procedure_names: Vec::new(),
        used_values: Vec::new(),
        names_variable: None,
    };
    let start = generator.top_level()?;
    generator.graph.define(main, start);
    Ok((generator.graph, main))
}

impl Generator<'_> {
    pub fn emit(&mut self, op: Op, operand: Option<Value>, next: Option<Code>) -> Code {
        let place =
            Place { owner: self.frame.owner, file: self.span.file, line: self.sources.line(self.span) };
        self.graph.instruction(op, operand, next, place)
    }

    pub fn step(&mut self, op: Op, next: Code) -> Code {
        self.emit(op, None, Some(next))
    }

    pub fn step_with(&mut self, op: Op, operand: Value, next: Code) -> Code {
        self.emit(op, Some(operand), Some(next))
    }

    /// Pushes on to a frame of `depth` cells.
    pub fn push(&mut self, depth: usize, mut next: Code) -> Result<Code> {
        if depth >= DEEPEST_FRAME {
            let message =
                format!("more than {DEEPEST_FRAME} arguments and variables are waiting here at once");
            return Err(Diagnostic::at(self.span, message));
        }
        if (depth + 1).is_multiple_of(CHECK_INTERVAL) {
            next = self.step(Op::CheckStack, next);
        }
        Ok(self.step(Op::Push, next))
    }

    pub fn declare(&mut self, lambda: &Lambda, lifted: &[LocalId]) -> Known {
        let count = lambda.rest.is_none().then_some(lambda.parameters.len());
        Known { entry: self.graph.label(), count, lifted: lifted.into(), join_depth: None }
    }

    /// The instruction that checks the count of arguments, for a procedure whose field 1 is a list.
    pub fn checked_entry(&mut self, lambda: &Lambda, entry: Code) -> Code {
        let op = if lambda.rest.is_some() { Op::EnterRest } else { Op::EnterClosure };
        self.step_with(op, Value::count(lambda.parameters.len()), entry)
    }

    /// The constant for a procedure that captures nothing.
    pub fn procedure_value(&mut self, lambda: &Lambda, name: Option<&str>, entry: Code) -> Value {
        let (code, second) = match lambda.rest {
            None => (entry, Value::Integer(lambda.parameters.len() as i16)),
            Some(_) => (self.checked_entry(lambda, entry), Value::Singleton(Singleton::Nil)),
        };
        let value = self.graph.rib(Value::Code(code), second, tag::PROCEDURE.into());
        self.procedure_names.extend(name.or(lambda.name.as_deref()).map(|name| (value, code, name.into())));
        value
    }

    /// Generates a body at `entry`. Its frame is `lifted`, the parameters, and then `captured`.
    pub fn procedure(
        &mut self,
        lambda: &Lambda,
        global_name: Option<&str>,
        entry: Code,
        lifted: &[LocalId],
        captured: &[LocalId],
    ) -> Result<()> {
        let span = lambda.body.span;
        // What expands a keyword goes by the keyword's name.
        let source =
            (self.frame.in_library && self.frame.name.is_empty()).then(|| self.sources.text(span.file));
        let defined =
            || definitions(source.as_ref()?).nth(self.sources.line(span).checked_sub(1)? as usize)?;
        let own_name = global_name.or(lambda.name.as_deref()).or_else(defined).unwrap_or("lambda");
        let name = if self.frame.name.is_empty() {
            own_name.into()
        } else {
            format!("{own_name} in {}", self.frame.name)
        };
        let parameters: Vec<LocalId> = lambda.parameters.iter().copied().chain(lambda.rest).collect();
        let passed = (lifted.len() + parameters.len()).max(1);
        let depth = passed + captured.len();
        if depth > DEEPEST_FRAME {
            let message = format!("this procedure has more than {DEEPEST_FRAME} variables");
            return Err(Diagnostic::at(lambda.body.span, message));
        }
        let cells = lifted.iter().chain(&parameters).zip(0..).chain(captured.iter().zip(passed..));
        let in_library = self.frame.in_library;
        let owner = self.graph.procedure(&name, in_library, entry);
        let cells: HashMap<LocalId, usize> = cells.map(|(&variable, cell)| (variable, cell)).collect();
        for variable in lifted.iter().chain(&parameters).chain(captured) {
            if let Some(local) = self.program.locals.get(variable.0) {
                let storage = match (self.captures.is_boxed(*variable), parameters.contains(variable)) {
                    (false, _) => Storage::Plain,
                    (true, false) => Storage::Boxed,
                    (true, true) => Storage::BoxedOnEntry,
                };
                self.graph.name_cell(owner, cells[variable], &local.name, storage);
            }
        }
        let outer = std::mem::replace(
            &mut self.frame,
            Frame { cells, name, owner, in_library, entering: Vec::new() },
        );

        let body = self.expression(&lambda.body, depth, Context::Tail)?;
        let body = self.box_parameters(&parameters, depth, body);
        self.graph.define(entry, body);
        self.frame = outer;
        Ok(())
    }

    pub fn box_parameters(&mut self, parameters: &[LocalId], depth: usize, mut code: Code) -> Code {
        for &parameter in parameters.iter().filter(|&&parameter| self.captures.is_boxed(parameter)) {
            let cell = self.cell(parameter, depth);
            code = self.step_with(Op::Store, cell, code);
            code = self.step(Op::Box, code);
            code = self.step_with(Op::Local, cell, code);
        }
        code
    }

    /// The operand for a variable's cell, in a frame of `depth` cells.
    pub fn cell(&self, variable: LocalId, depth: usize) -> Value {
        Value::cell(depth - 1 - self.frame.cells[&variable])
    }
}

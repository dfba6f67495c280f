//! The interpreter that `rsc::embed` exports, which also runs the compiler's procedural macros.

mod calls;
mod constants;
mod convert;
mod error;
mod macros;
mod opaque;
#[cfg(feature = "system")]
mod system;

use std::io::{LineWriter, Read, Write};
use std::sync::Arc;

pub use convert::{FromScheme, IntoScheme, Symbol};
pub use error::{Error, Result};

pub use macros::Macros;
pub use opaque::Opaque;
use rsc_front::files::{Files, LibraryFiles};
use rsc_vm::{Image, Machine, Root, System, Word, entry};
#[cfg(feature = "system")]
pub use system::connect_time;

/// Compiling R7RS takes far longer than making an interpreter may, so `build.rs` has done it.
const INTERPRETER_IMAGE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/interpreter.image"));

/// The source of a built-in library such as `srfi/1.sld`, for a machine's [`System`].
pub fn library_text(path: &str) -> Option<String> {
    LibraryFiles { files: Files::built_in(rsc_lib::FILES), folder: None }.text_for_eval(path)
}

/// Any Scheme value, by reference. It stays valid for as long as its interpreter exists, and keeps the
/// object from being collected until it is dropped. Another interpreter refuses it with an error.
#[derive(Clone, Debug)]
pub struct Value(Root);

/// A registered closure, which takes the list of its arguments.
type Closure = Arc<dyn Fn(&mut Interpreter, &Value) -> Result<Value> + Send + Sync>;

/// A Scheme top level, in which all of R7RS's standard libraries are already imported.
///
/// Interpreters share nothing, and each can be moved to another thread. One has no console, no files, no
/// command line and no environment variables, unless it is given them. Every definition survives an error.
pub struct Interpreter {
    machine: Machine,
    /// With their names, by number.
    closures: Vec<(String, Closure)>,
    step_limit: Option<u64>,
    /// How many calls from Rust into Scheme are under way.
    depth: usize,
    /// The end of a call further out than the innermost, and that call's depth.
    unwinding: Option<(usize, Result<Value>)>,
}

impl Interpreter {
    /// An interpreter with a heap limit of 512 MiB, and no limit on steps.
    pub fn new() -> Interpreter {
        let (mut machine, start) = Machine::new(Image::from_bytes(INTERPRETER_IMAGE), System::default());
        #[cfg(feature = "system")]
        system::connect_time(&mut machine.system);
        machine.system.library_text = Some(library_text);
        // The program only defines the library's procedures.
        machine.run(start);
        Interpreter { machine, closures: Vec::new(), step_limit: None, depth: 0, unwinding: None }
    }

    /// Evaluates each form of the text, and converts the value of the last. Ask for `()` to ignore it.
    pub fn eval<T: FromScheme>(&mut self, text: &str) -> Result<T> {
        let eval = self.entry_point(entry::EVAL)?;
        self.call(&eval, (text,))
    }

    /// Calls a procedure, and converts its result. The arguments are a tuple or a `Vec`.
    pub fn call<T: FromScheme>(&mut self, procedure: &Value, arguments: impl IntoScheme) -> Result<T> {
        let arguments = arguments.into_scheme(self)?;
        let result = self.apply(procedure, &arguments)?;
        T::from_scheme(&result, self)
    }

    /// Defines a global variable.
    pub fn define(&mut self, name: &str, value: impl IntoScheme) -> Result<()> {
        let define = self.entry_point(entry::DEFINE)?;
        self.without_step_limit(|scheme| scheme.call(&define, (Symbol(name.into()), value)))
    }

    /// Defines a global procedure that runs a closure, which takes its arguments as a tuple or a `Vec`.
    ///
    /// Arguments that do not convert, an `Err` and a panic all become errors that Scheme can catch.
    /// The closure may call back into the interpreter, and is kept until the interpreter is dropped.
    pub fn register<A: FromScheme, R: IntoScheme>(
        &mut self,
        name: &str,
        closure: impl Fn(&mut Interpreter, A) -> Result<R> + Send + Sync + 'static,
    ) -> Result<()> {
        let procedure = self.procedure(name, closure);
        self.define(name, procedure)
    }

    /// The procedure that [`register`](Self::register) would define. The name is only for its errors.
    pub fn procedure<A: FromScheme, R: IntoScheme>(
        &mut self,
        name: &str,
        closure: impl Fn(&mut Interpreter, A) -> Result<R> + Send + Sync + 'static,
    ) -> Value {
        let procedure = self.machine.foreign_procedure(self.closures.len());
        let procedure = self.hold(procedure);
        let converting = move |scheme: &mut Interpreter, arguments: &Value| {
            let arguments = A::from_arguments(arguments, scheme)?;
            closure(scheme, arguments)?.into_scheme(scheme)
        };
        self.closures.push((name.into(), Arc::new(converting)));
        procedure
    }

    /// Defines a library for `import`, with a name such as `"(app shapes)"`. It takes the place of any other
    /// of that name, for later imports. To define one in Scheme, [`eval`](Self::eval) its `define-library`.
    pub fn define_library<'a>(
        &mut self,
        name: &str,
        exports: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> Result<()> {
        let define = self.entry_point(entry::LIBRARY)?;
        let exports: Vec<_> = exports.into_iter().map(|(name, value)| (Symbol(name.into()), value)).collect();
        self.without_step_limit(|scheme| scheme.call(&define, (name, exports)))
    }

    /// Collects now, and so drops each [`Opaque`] value that neither Scheme nor a [`Value`] can reach.
    pub fn collect_garbage(&mut self) {
        self.machine.collect_garbage();
    }

    /// The value as `write` prints it.
    pub fn show(&mut self, value: &Value) -> Result<String> {
        let write = self.entry_point(entry::WRITE)?;
        self.call(&write, (value,))
    }

    /// Limits the memory for data, stack and code together. The library itself takes about half a MiB.
    pub fn limit_heap(&mut self, bytes: usize) {
        self.machine.limit_heap(bytes);
    }

    /// Limits each later [`eval`](Self::eval) or [`call`](Self::call) to so many steps, those that it leads to
    /// included. A step is a call of a Scheme procedure, or 16 elements that a primitive goes through.
    /// Loops, reading and expanding all take steps.
    pub fn limit_steps(&mut self, steps: Option<u64>) {
        self.step_limit = steps;
    }

    /// Gives the interpreter a console to read from.
    pub fn set_input(&mut self, input: impl Read + Send + 'static) {
        self.machine.system.set_input(input);
    }

    /// Gives the interpreter a console to write to, for its output and error ports.
    pub fn set_output(&mut self, output: impl Write + Send + 'static) {
        self.machine.system.set_output(LineWriter::new(output));
    }

    fn without_step_limit<T>(&mut self, action: impl FnOnce(&mut Interpreter) -> T) -> T {
        let limit = self.step_limit.take();
        let result = action(self);
        self.step_limit = limit;
        result
    }

    fn entry_point(&mut self, name: &str) -> Result<Value> {
        let procedure = self.machine.library_procedure(name);
        Ok(self.hold(procedure.ok_or_else(|| format!("the library has no procedure {name}"))?))
    }

    fn hold(&mut self, word: Word) -> Value {
        Value(self.machine.hold(word))
    }

    fn word(&self, value: &Value) -> Result<Word> {
        self.machine.held(&value.0).ok_or_else(|| Error::Conversion("a value of another interpreter".into()))
    }
}

impl Default for Interpreter {
    fn default() -> Interpreter {
        Interpreter::new()
    }
}

impl std::fmt::Debug for Interpreter {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Interpreter").field("step_limit", &self.step_limit).finish_non_exhaustive()
    }
}

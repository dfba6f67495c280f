//! What `(%host-constant REQUEST)` gives the library on Hack.
//!
//! ```text
//! unbound               the value of a variable that has none
//! characters            the first of the 256 characters, which lie side by side
//! procedure-names       a list of (first instruction . symbol), for error messages
//! (text STRING)         the string, packed
//! (address NAME)        the value of a name in the VM's assembly
//! (handler STEP ...)    a handler; a step is LABEL, (LABEL COUNT), or first of all (guard NAME OPERANDS)
//! (table DATUM)         the datum, with a handler for each vector of steps in it, and its strings packed
//! ```

use std::collections::HashSet;

use rvm_hack::{Code, Guard, Op, Singleton, Value};

use super::constants::NIL;
use super::context::Context;
use super::generator::{Generator, Home};
use rsc_front::annotation::elements;
use rsc_front::error::{Diagnostic, Result};
use rsc_front::ir::Constant::{self, Fixnum, Symbol};
use rsc_front::tag;

const UNBOUND: Value = Value::Singleton(Singleton::Unbound);

impl Generator<'_> {
    /// `None` for `procedure-names`, which is not known until all the code is.
    pub fn host_constant(&mut self, request: &Constant) -> Result<Option<Value>> {
        let (kind, arguments) = match (request, elements(request)) {
            (Symbol(kind), _) => (&**kind, &[][..]),
            (_, Some([Symbol(kind), arguments @ ..])) => (&**kind, arguments),
            _ => return Err(self.bad_request()),
        };
        Ok(Some(match (kind, arguments) {
            ("procedure-names", []) => return Ok(None),
            ("unbound", []) => UNBOUND,
            ("characters", []) => self.graph.all_characters(),
            ("text", [Constant::String(codes)]) => self.text(codes)?,
            ("address", [Constant::String(codes)]) => {
                let name: String = codes.iter().filter_map(|&code| char::from_u32(code)).collect();
                if !name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_.".contains(letter)) {
                    return Err(self.bad_request());
                }
                self.graph.address(&name)
            }
            ("handler", steps) => self.handler(steps)?,
            ("table", [datum]) => self.table(datum)?,
            _ => return Err(self.bad_request()),
        }))
    }

    fn bad_request(&self) -> Diagnostic {
        Diagnostic::at(self.span, "the Hack VM has no such constant")
    }

    fn text(&mut self, codes: &[u32]) -> Result<Value> {
        let bytes: Vec<u8> = codes.iter().map(|&code| code as u8).collect();
        self.graph.text(&bytes).ok_or_else(|| self.too_long())
    }

    fn table(&mut self, datum: &Constant) -> Result<Value> {
        match datum {
            Constant::Vector(steps) => self.handler(steps),
            Constant::String(codes) => self.text(codes),
            Constant::List(items, tail) => {
                let items = items.iter().map(|item| self.table(item)).collect::<Result<_>>()?;
                let tail = self.table(tail)?;
                Ok(self.list(items, tail))
            }
            _ => self.constant(datum),
        }
    }

    fn handler(&mut self, steps: &[Constant]) -> Result<Value> {
        let (mut operations, mut guard) = (Vec::new(), None);
        for step in steps {
            let (label, fixed) = match (step, elements(step)) {
                (Symbol(label), _) => (label, None),
                (_, Some([Symbol(label), Fixnum(count)])) => (label, Some(Value::Bare(*count as u16))),
                (_, Some([Symbol(keyword), Symbol(name), Fixnum(operands)])) if &**keyword == "guard" => {
                    guard = Some(self.guard(name, *operands == 2)?);
                    continue;
                }
                _ => return Err(self.bad_request()),
            };
            operations.push((Op::named(label).ok_or_else(|| self.bad_request())?, fixed));
        }
        self.graph.handler(&operations, guard).ok_or_else(|| self.bad_request())
    }

    fn guard(&mut self, name: &str, binary: bool) -> Result<Guard> {
        let built_in = self.program.environment.iter().find(|entry| entry.0 == name);
        let original = match built_in.and_then(|entry| self.globals.get(&entry.1)) {
            Some(Home::Fixed(procedure)) => *procedure,
            // No symbol ever holds a bare zero, so this guard always calls the symbol's value.
            _ => Value::Bare(0),
        };
        Ok(Guard { symbol: self.symbol(name)?, original, binary })
    }

    pub fn names_variable(&mut self) -> Value {
        *self.names_variable.get_or_insert_with(|| self.graph.variable("%procedure-names", false))
    }

    pub fn names_lookup(&mut self, depth: usize, context: Context) -> Result<Code> {
        let next = self.finish(depth, context);
        let variable = self.names_variable();
        Ok(self.step_with(Op::Variable, variable, next))
    }

    /// Only a procedure that is used as a value can be called wrongly.
    pub fn list_procedure_names(&mut self) -> Result<()> {
        let Some(variable) = self.names_variable else { return Ok(()) };
        let used: HashSet<Value> = self.used_values.iter().copied().collect();
        let mut entries = Vec::new();
        for (value, first, name) in std::mem::take(&mut self.procedure_names) {
            if used.contains(&value) && !name.starts_with('%') && self.program.keeps_name(&name) {
                let name = self.symbol(&name)?;
                entries.push(self.graph.rib(Value::Code(first), name, tag::PAIR.into()));
            }
        }
        let list = self.list(entries, NIL);
        self.graph.initialise(variable, list);
        Ok(())
    }
}

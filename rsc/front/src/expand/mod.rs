//! The expander: syntax to the core language. It runs macros, resolves scopes and reads included files.

mod binding;
mod body;
mod c_interface;
mod conditional;
mod expression;
mod features;
mod globals;
mod helpers;
mod import;
mod include;
mod letrec;
mod libraries;
mod macros;
mod modules;
mod procedural;
mod program;
mod quotation;
mod renaming;
mod rules;
mod scope;
mod spare;
mod special;
mod srfis;
mod top_level;

use crate::Platform;
use crate::annotation::Features;
use crate::error::{Diagnostic, Result};
use crate::limits;
use crate::options::Options;
use crate::source::{Sources, Span};
use crate::syntax::DataModel;
use crate::unit::Unit;

pub use program::expand;

/// The platform, with the choices that have been made for it.
pub struct Target<'a> {
    pub options: &'a Options,
    pub platform: &'a mut Platform,
    pub pinned: &'a Features,
    pub model: DataModel,
}

impl Target<'_> {
    /// A primitive that is pinned off gives way to the library's definition.
    pub fn has_primitive(&self, name: &str) -> bool {
        self.platform.host.has_primitive(name) && (self.pinned.is_on(name) || !self.pinned.is_pinned(name))
    }
}

struct Expander<'a, 'b> {
    target: &'a mut Target<'b>,
    sources: &'a mut Sources,
    unit: Unit,
    scopes: scope::Scopes,
    names: globals::Names,
    spare: spare::SpareNames,
    c_interface: c_interface::CInterface,
    includes: include::Includes,
    modules: modules::Modules,
    compile_time: procedural::CompileTime,
    helpers: helpers::Helpers,
    /// Top-level forms whose definitions are known, and whose expressions are still to be expanded.
    pending: Vec<top_level::Pending>,
    mistakes: Vec<Diagnostic>,
    budget: Budget,
}

/// How close the program is to the limits.
#[derive(Default)]
struct Budget {
    depth: usize,
    expressions: usize,
    macro_work: usize,
    literal_elements: usize,
    /// A limit was passed, so looking for more mistakes would only take long.
    is_spent: bool,
}

impl Budget {
    /// Notes that what follows lies deeper in the tree, until the expression that is being expanded ends.
    fn deepen(&mut self, levels: usize, span: Span) -> Result<()> {
        self.depth += levels;
        self.expressions += levels;
        if self.depth > limits::EXPRESSION_NESTING {
            let message = format!("expressions are nested more than {} deep", limits::EXPRESSION_NESTING);
            let help = "each clause, definition and `let*` variable is a level, and so is each step of a recursive macro";
            return Err(self.spend(Diagnostic::at(span, message).help(help)));
        }
        if self.expressions > limits::EXPRESSIONS {
            let message = format!("the program has more than {} expressions", limits::EXPRESSIONS);
            return Err(self.spend(Diagnostic::at(span, message)));
        }
        Ok(())
    }

    fn spend(&mut self, reason: Diagnostic) -> Diagnostic {
        self.is_spent = true;
        reason
    }
}

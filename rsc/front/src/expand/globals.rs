//! Top-level variables. Each top level has its own, so that a program never changes the library's.

use rustc_hash::FxHashMap;

use super::Expander;
use super::scope::{Binding, LIBRARY, Meaning, ScopeId};
use crate::ir::{Expr, GlobalId};
use crate::source::{Origin, Span};
use crate::syntax::Identifier;
use crate::unit::Role;

#[derive(Default)]
pub struct Names {
    /// The globals that have a name as it is written, each with its top level.
    written: Vec<(GlobalId, ScopeId)>,
    /// The latest definition of each name that a macro inserted. It serves code that finds no other.
    inserted: FxHashMap<(ScopeId, Identifier), GlobalId>,
    /// With `%environment` forms, the only library names that `eval` sees.
    pub environment: Option<Vec<String>>,
    /// After `(%raw-primitives-only)`, no primitive takes the place of a definition.
    pub keep_definitions: bool,
}

impl Expander<'_, '_> {
    /// The variable that a top level binds to an identifier, which is made if there is none.
    pub(super) fn own_global(&mut self, identifier: &Identifier, top: ScopeId) -> GlobalId {
        if let Some(Binding::Global(global)) = self.scopes.own(top, identifier) {
            return *global;
        }
        let is_built_in = self.modules.is_built_in(top);
        let global = self.unit.add_global(&identifier.name, top == LIBRARY || is_built_in, Role::Variable);
        self.unit.facts[global.0].is_built_in = is_built_in;
        self.scopes.bind(top, identifier, Binding::Global(global));
        if identifier.alias != 0 {
            self.names.inserted.insert((top, Identifier::new(identifier.name.clone())), global);
            return global;
        }
        self.names.written.push((global, top));
        if top == LIBRARY {
            self.unit.library.insert(identifier.name.to_string(), global);
        }
        global
    }

    /// The global that an identifier refers to. An inherited name gets one of its own, since it may yet be defined.
    pub(super) fn global_for(&mut self, meaning: &Meaning) -> GlobalId {
        match meaning.binding {
            Some(Binding::Global(global)) if !meaning.is_inherited || meaning.identifier.alias != 0 => global,
            _ => self.own_global(&meaning.identifier, meaning.top),
        }
    }

    /// What a raw primitive such as `##field0` means outside the built-in library, if that keeps arrays in ribs.
    /// `lib/native/ribs.scm` says why.
    pub(super) fn raw_operation(&self, global: GlobalId, span: Span) -> Option<GlobalId> {
        let name = self.unit.program.globals[global.0].name.strip_prefix("##")?;
        if self.unit.facts[global.0].is_defined
            || matches!(self.sources.origin(span.file), Origin::Library(_))
        {
            return None;
        }
        self.unit.library.get(&format!("%raw-{name}")).copied()
    }

    /// A call of the library's procedure, whatever the program means by its name.
    pub(super) fn library_call(&mut self, name: &str, arguments: Vec<Expr>, span: Span) -> Expr {
        let procedure = self.own_global(&Identifier::new(name), LIBRARY);
        Expr::call(Expr::global(procedure, span), arguments, span)
    }

    pub(super) fn library_defines(&self, name: &str) -> bool {
        self.unit.library.get(name).is_some_and(|global| self.unit.facts[global.0].is_defined)
    }

    /// Once every definition is known: notes what each global inherits, and which ones `eval` can name.
    pub(super) fn relate_globals(&mut self, program: ScopeId) {
        for (global, top) in std::mem::take(&mut self.names.written) {
            let identifier = Identifier::new(self.unit.program.globals[global.0].name.as_str());
            let is_defined = self.unit.facts[global.0].is_defined;
            let inherits = match self.scopes.inherited(&identifier, top) {
                Some(Binding::Global(inherited)) => Some(inherited),
                _ if is_defined => None,
                _ => self.names.inserted.get(&(top, identifier.clone())).copied().inspect(|inserted| {
                    // The two are one variable, so an assignment through either name shows through both.
                    let is_set = std::mem::take(&mut self.unit.facts[global.0].is_set);
                    self.unit.facts[inserted.0].is_set |= is_set;
                }),
            };
            let is_public = self.is_exported(&identifier.name)
                && if top == LIBRARY { self.is_in_environment(&identifier) } else { top == program };
            let is_missing =
                !is_defined && inherits.is_none() && !self.unit.program.globals[global.0].in_library;
            let hint =
                if is_missing && self.unit.imports { self.import_hint(&identifier.name) } else { None };
            let facts = &mut self.unit.facts[global.0];
            (facts.inherits, facts.is_public, facts.hint) = (inherits, is_public, hint);
        }
    }

    fn is_exported(&self, name: &str) -> bool {
        self.unit.program.exports.as_ref().is_none_or(|exports| exports.contains_key(name))
    }

    fn is_in_environment(&self, identifier: &Identifier) -> bool {
        let is_variable = matches!(self.scopes.own(LIBRARY, identifier), Some(Binding::Global(_)));
        match &self.names.environment {
            _ if self.unit.program.exports.is_some() => is_variable,
            Some(listed) => is_variable && listed.iter().any(|name| **name == *identifier.name),
            None => is_variable && !identifier.is_private(),
        }
    }
}

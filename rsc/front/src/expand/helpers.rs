//! The program's definitions that its procedural macros may use while they run in the compiler.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Expander;
use super::macros::Macro;
use super::scope::{Binding, LIBRARY, SPECIAL_FORMS, ScopeId};
use crate::ir::GlobalId;
use crate::syntax::{Identifier, Syntax};

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Variable(GlobalId),
    Macro(*const Macro),
}

impl Key {
    fn of(binding: &Binding) -> Option<Key> {
        match binding {
            Binding::Global(global) => Some(Key::Variable(*global)),
            Binding::Macro(transformer) => Some(Key::Macro(Rc::as_ptr(transformer))),
            Binding::Special(_) | Binding::Local(_) => None,
        }
    }
}

struct Helper {
    name: Rc<str>,
    definition: Syntax,
    scope: ScopeId,
    /// Holding a macro keeps any other from getting its address.
    _binding: Binding,
}

#[derive(Default)]
pub struct Helpers {
    /// In the order that they were defined.
    all: Vec<Helper>,
    latest: FxHashMap<Key, usize>,
    /// What the interpreter of each top level has been given: a helper, if it is one, under a name.
    given: FxHashSet<(ScopeId, Option<usize>, Rc<str>)>,
}

impl Helpers {
    pub fn count(&self) -> usize {
        self.all.len()
    }

    fn add(&mut self, name: Rc<str>, binding: Binding, definition: Syntax, scope: ScopeId) {
        // A second keyword for a macro only leads back to the first.
        let is_new = |key: &Key| matches!(key, Key::Variable(_)) || !self.latest.contains_key(key);
        if let Some(key) = Key::of(&binding).filter(is_new) {
            self.latest.insert(key, self.all.len());
            self.all.push(Helper { name, definition, scope, _binding: binding });
        }
    }
}

impl Expander<'_, '_> {
    /// Comes after the definition of a procedure, a literal or a hygienic macro.
    pub(super) fn offer_helper(&mut self, name: &Identifier, definition: &Syntax, top: ScopeId) {
        if let Some(binding) =
            self.scopes.own(top, name).filter(|_| top != LIBRARY && !self.modules.is_built_in(top))
        {
            self.helpers.add(name.name.clone(), binding.clone(), definition.clone(), top);
        }
    }

    /// The interpreter has the built-in libraries too, so it imports what one of them exports.
    pub(super) fn offer_import(&mut self, library: &Syntax, name: &Rc<str>, binding: &Binding) {
        let span = library.span;
        let only = Syntax::list(
            [Syntax::symbol("only", span), library.clone(), Syntax::symbol(name.clone(), span)],
            span,
        );
        let import = Syntax::list([Syntax::symbol("import", span), only], span);
        self.helpers.add(name.clone(), binding.clone(), import, SPECIAL_FORMS);
    }

    /// The definitions that code needs, and that the interpreter of its top level has yet to get.
    pub(super) fn take_helpers(&mut self, code: &Syntax, scope: ScopeId) -> Vec<Syntax> {
        let top = self.scopes.top(scope);
        let (mut definitions, mut work) = (Vec::new(), vec![(code.clone(), scope)]);
        while let Some((syntax, scope)) = work.pop() {
            work.extend(syntax.parts().map(|part| (part.clone(), scope)));
            let Some(identifier) = syntax.as_identifier() else { continue };
            let Some(binding) = self.defining_binding(identifier, scope) else { continue };
            let index = Key::of(&binding).and_then(|key| self.helpers.latest.get(&key).copied());
            let (keyword, original) = match (&binding, index.map(|index| &self.helpers.all[index].name)) {
                (Binding::Global(_), Some(name)) => ("define", name.clone()),
                (_, Some(name)) => ("define-syntax", name.clone()),
                (Binding::Global(global), _) => {
                    ("define", self.unit.program.globals[global.0].name.as_str().into())
                }
                (Binding::Special(special), _) => ("define-syntax", special.name().into()),
                _ => continue,
            };
            if let Some(index) = index.filter(|_| self.helpers.given.insert((top, index, original.clone()))) {
                let Helper { definition, scope, .. } = &self.helpers.all[index];
                definitions.push(((Some(index), false), definition.clone()));
                work.push((definition.clone(), *scope));
            }
            // An import has renamed it.
            if original != identifier.name && self.helpers.given.insert((top, index, identifier.name.clone()))
            {
                let parts = [keyword.into(), identifier.name.clone(), original]
                    .map(|name| Syntax::symbol(name, syntax.span));
                definitions.push(((index, true), Syntax::list(parts, syntax.span)));
            }
        }
        definitions.sort_by_key(|(order, _)| *order);
        definitions.into_iter().map(|(_, definition)| definition).collect()
    }

    /// Looks past the global that a top level gets for each name that it only inherits.
    fn defining_binding(&self, identifier: &Identifier, scope: ScopeId) -> Option<Binding> {
        let meaning = self.scopes.resolve(identifier, scope);
        match meaning.binding? {
            Binding::Global(global) if !meaning.is_inherited && !self.unit.facts[global.0].is_defined => {
                self.scopes.inherited(&meaning.identifier, meaning.top)
            }
            binding => Some(binding),
        }
    }
}

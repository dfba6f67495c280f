//! What each identifier means where.
//!
//! Hygiene is by renaming. A macro gives each identifier that it inserts a fresh alias. A binding of the alias
//! captures that alias only, and an alias that nothing binds means what the original did where the macro was defined.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::macros::Macro;
use super::special::Special;
use crate::ir::{GlobalId, LocalId};
use crate::syntax::{Identifier, Syntax};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScopeId(pub usize);

/// The special forms, which a library may hide with macros of its own.
pub const SPECIAL_FORMS: ScopeId = ScopeId(0);
/// The top level of the library that `-l` names.
pub const LIBRARY: ScopeId = ScopeId(1);

#[derive(Clone)]
pub enum Binding {
    Special(Special),
    Macro(Rc<Macro>),
    Local(LocalId),
    Global(GlobalId),
}

/// What an identifier turns out to be.
pub struct Meaning {
    pub binding: Option<Binding>,
    /// The identifier, without the aliases that nothing binds.
    pub identifier: Identifier,
    /// The top level that it belongs to.
    pub top: ScopeId,
    /// It is bound further out than that top level: in the library, or by an import.
    pub is_inherited: bool,
}

struct Scope {
    parent: Option<ScopeId>,
    /// The top level that it is in, or is.
    top: ScopeId,
    bindings: FxHashMap<Identifier, Binding>,
}

#[derive(Default)]
pub struct Scopes {
    scopes: Vec<Scope>,
    /// For each alias from 1 on: the alias of its original, and the scope of the macro that inserted it.
    aliases: Vec<(u32, ScopeId)>,
    /// Any other identifier is looked up at the top level at once, however deep the scope.
    bound_locally: FxHashSet<Identifier>,
    /// The names that only [`Scopes::lend`] has bound.
    lent: FxHashSet<(ScopeId, Identifier)>,
}

impl Scopes {
    pub fn new() -> Self {
        let mut scopes = Self::default();
        scopes.add_top_level(None);
        scopes.add_top_level(Some(SPECIAL_FORMS));
        for &special in Special::ALL {
            scopes.bind(SPECIAL_FORMS, &Identifier::new(special.name()), Binding::Special(special));
        }
        scopes
    }

    pub fn add_top_level(&mut self, parent: Option<ScopeId>) -> ScopeId {
        let top = ScopeId(self.scopes.len());
        self.scopes.push(Scope { parent, top, bindings: FxHashMap::default() });
        top
    }

    pub fn add_inside(&mut self, parent: ScopeId) -> ScopeId {
        self.scopes.push(Scope {
            parent: Some(parent),
            top: self.top(parent),
            bindings: FxHashMap::default(),
        });
        ScopeId(self.scopes.len() - 1)
    }

    pub fn top(&self, scope: ScopeId) -> ScopeId {
        self.scopes[scope.0].top
    }

    pub fn is_top_level(&self, scope: ScopeId) -> bool {
        self.top(scope) == scope
    }

    pub fn parent(&self, scope: ScopeId) -> Option<ScopeId> {
        self.scopes[scope.0].parent
    }

    pub fn bind(&mut self, scope: ScopeId, identifier: &Identifier, binding: Binding) {
        if !self.is_top_level(scope) {
            self.bound_locally.insert(identifier.clone());
        } else if !self.lent.is_empty() {
            self.lent.remove(&(scope, identifier.clone()));
        }
        self.scopes[scope.0].bindings.insert(identifier.clone(), binding);
    }

    /// Lets a keyword that a macro inserted serve under its plain name, unless that has a definition of its own.
    pub fn lend(&mut self, top: ScopeId, plain: Identifier, binding: Binding) {
        if self.own(top, &plain).is_none() || self.lent.contains(&(top, plain.clone())) {
            self.bind(top, &plain, binding);
            self.lent.insert((top, plain));
        }
    }

    /// The binding in this very scope.
    pub fn own(&self, scope: ScopeId, identifier: &Identifier) -> Option<&Binding> {
        self.scopes[scope.0].bindings.get(identifier)
    }

    /// Each name that a scope binds as it is written, the library's with the special forms.
    pub fn names(&self, scope: ScopeId) -> Vec<(Rc<str>, Binding)> {
        let scopes = if scope == LIBRARY { &[SPECIAL_FORMS, LIBRARY][..] } else { &[scope] };
        let bindings = scopes.iter().flat_map(|scope| &self.scopes[scope.0].bindings);
        let plain = bindings.filter(|(identifier, _)| identifier.alias == 0);
        let sorted: std::collections::BTreeMap<_, _> =
            plain.map(|(identifier, binding)| (identifier.name.clone(), binding.clone())).collect();
        sorted.into_iter().collect()
    }

    /// The identifier as a macro that was defined in `scope` inserts it.
    pub fn rename(&mut self, identifier: &Identifier, scope: ScopeId) -> Identifier {
        self.aliases.push((identifier.alias, scope));
        Identifier { name: identifier.name.clone(), alias: self.aliases.len() as u32 }
    }

    pub fn resolve(&self, identifier: &Identifier, mut scope: ScopeId) -> Meaning {
        let mut identifier = identifier.clone();
        loop {
            let top = self.top(scope);
            let mut next = Some(if self.bound_locally.contains(&identifier) { scope } else { top });
            while let Some(candidate) = next {
                if let Some(binding) = self.own(candidate, &identifier) {
                    let is_inherited = self.top(candidate) != top;
                    return Meaning { binding: Some(binding.clone()), identifier, top, is_inherited };
                }
                next = self.parent(candidate);
            }
            if identifier.alias == 0 {
                let binding = self.without_import(&identifier).cloned();
                return Meaning { binding, identifier, top, is_inherited: true };
            }
            (identifier.alias, scope) = self.aliases[identifier.alias as usize - 1];
        }
    }

    /// What a name would mean at a top level that did not bind it.
    pub fn inherited(&self, identifier: &Identifier, top: ScopeId) -> Option<Binding> {
        self.resolve(identifier, self.parent(top).filter(|_| top != LIBRARY)?).binding
    }

    /// The few names that R7RS code has without importing them.
    fn without_import(&self, identifier: &Identifier) -> Option<&Binding> {
        let name = &*identifier.name;
        if identifier.is_private()
            || matches!(name, "import" | "define-library" | "cond-expand" | "er-macro-transformer")
        {
            self.own(LIBRARY, identifier).or_else(|| self.own(SPECIAL_FORMS, identifier))
        } else {
            None
        }
    }

    /// Whether the syntax is a keyword such as `else`. A global of that name does not hide it; a local does.
    pub fn is_keyword(&self, syntax: &Syntax, scope: ScopeId, keyword: Special) -> bool {
        syntax.as_identifier().is_some_and(|identifier| {
            let meaning = self.resolve(identifier, scope);
            match meaning.binding {
                Some(Binding::Special(special)) => special == keyword,
                Some(Binding::Global(_)) | None => &*meaning.identifier.name == keyword.name(),
                Some(Binding::Local(_) | Binding::Macro(_)) => false,
            }
        })
    }

    /// Whether two identifiers have the same binding, or the same name and no local one.
    pub fn mean_the_same(&self, first: (&Identifier, ScopeId), second: (&Identifier, ScopeId)) -> bool {
        use Binding::{Global, Local, Macro, Special};
        match (self.resolve(first.0, first.1).binding, self.resolve(second.0, second.1).binding) {
            (Some(Local(a)), Some(Local(b))) => a == b,
            (Some(Macro(a)), Some(Macro(b))) => Rc::ptr_eq(&a, &b),
            (Some(Special(a)), Some(Special(b))) => a == b,
            (Some(Global(a)), Some(Global(b))) if a == b => true,
            (Some(Local(_) | Macro(_)), _) | (_, Some(Local(_) | Macro(_))) => false,
            _ => first.0.name == second.0.name,
        }
    }
}

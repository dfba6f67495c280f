//! Spare names: what the library offers beyond R4RS, such as `filter` and `cons-stream`.
//!
//! A program of that report is free to use these names for its own ends. So each gives way to any other
//! definition, before it or after it, as if the library had never had it.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Expander;
use super::scope::{LIBRARY, ScopeId};
use super::special::{Form, Special};
use crate::error::Result;
use crate::reader::Dialect;
use crate::source::Origin;
use crate::syntax::{Identifier, Syntax};

#[derive(Default)]
pub struct SpareNames {
    names: FxHashSet<Rc<str>>,
    /// The definitions that are being scanned are spare ones.
    is_adding: bool,
    /// Those that the program's main file defines, each with its top level.
    claimed: Vec<(Identifier, ScopeId)>,
}

impl SpareNames {
    /// The forms for calling C give way likewise.
    pub fn with_c_forms() -> Self {
        let forms = Special::ALL.iter().filter(|special| special.is_for_c());
        Self { names: forms.map(|special| special.name().into()).collect(), ..Self::default() }
    }
}

/// The NAME of `(define NAME ...)` or `(define (NAME ...) ...)`.
fn defined_name(form: &Syntax) -> Option<&str> {
    let target = form.as_list()?.get(1)?;
    target.split_tail().0.first().unwrap_or(target).as_name()
}

impl Expander<'_, '_> {
    /// (%include-spare "library" NAME ...)
    pub(super) fn include_spare(&mut self, form: Form) -> Result<()> {
        let [library, names @ ..] = form.operands else { return Err(form.malformed()) };
        let library = library.as_text().ok_or_else(|| form.malformed())?;
        let names: Option<Vec<_>> = names.iter().map(Syntax::as_name).collect();
        self.add_spare(&library, &names.ok_or_else(|| form.malformed())?)
    }

    /// Adds a file of the library, or only the definitions in it of these names. R7RS has no spare names.
    pub(super) fn add_spare(&mut self, library: &str, names: &[&str]) -> Result<()> {
        let is_r7rs = self.includes.dialect == Dialect::R7RS || self.includes.has_read("r7rs.scm");
        let Some(path) = self.includes.library.find(library).filter(|_| !is_r7rs) else { return Ok(()) };
        let mut forms = self.read_once(&Origin::Library(path), None)?;
        forms.retain(|form| names.is_empty() || defined_name(form).is_some_and(|name| names.contains(&name)));
        let outer = std::mem::replace(&mut self.spare.is_adding, true);
        let outcome = self.scan_top_level(&forms, LIBRARY);
        self.spare.is_adding = outer;
        outcome
    }

    /// Comes before each definition at a top level. A spare one is left out if the name is taken, and any other
    /// in the library takes the place of a spare one.
    pub(super) fn admits_definition(&mut self, name: &Identifier, scope: ScopeId) -> bool {
        if scope != LIBRARY || name.is_private() {
            true
        } else if self.spare.is_adding {
            self.scopes.own(LIBRARY, name).is_none() && self.spare.names.insert(name.name.clone())
        } else {
            if self.spare.names.remove(&name.name) {
                self.withdraw_definition(name);
            }
            true
        }
    }

    /// The same for a `define-integrable`, which may follow a spare definition of its name.
    pub(super) fn admits_integrable(&mut self, name: &Identifier, scope: ScopeId) -> bool {
        (self.spare.is_adding && self.spare.names.contains(&name.name)) || self.admits_definition(name, scope)
    }

    /// Comes before each `define-override`. A spare one leaves the definition in a user's library alone.
    pub(super) fn admits_override(&mut self, name: &Identifier) -> bool {
        if !self.spare.is_adding || name.is_private() {
            return true;
        }
        let is_built_in =
            self.unit.library.get(&*name.name).is_some_and(|id| self.unit.facts[id.0].is_built_in);
        if is_built_in {
            self.spare.names.insert(name.name.clone());
        }
        is_built_in
    }

    /// Looks ahead for the program's own definitions of spare names.
    pub(super) fn find_claims(&mut self, forms: &[Syntax], scope: ScopeId) {
        let is_definition =
            |form: &&Syntax| form.split_tail().0.first().and_then(Syntax::as_name) == Some("define");
        let names = forms.iter().filter(is_definition).filter_map(defined_name);
        let claimed = names.filter(|name| self.spare.names.contains(*name));
        self.spare.claimed = claimed.map(|name| (Identifier::new(name), scope)).collect();
    }

    /// Comes before code is expanded, which may be before the scan has reached those definitions.
    pub(super) fn grant_claims(&mut self) {
        for (name, scope) in std::mem::take(&mut self.spare.claimed) {
            if self.is_spare(&name, scope) {
                self.own_global(&name, scope);
            }
        }
    }

    /// Whether the name means a spare definition in this scope.
    pub(super) fn is_spare(&self, name: &Identifier, scope: ScopeId) -> bool {
        let meaning = self.scopes.resolve(name, scope);
        meaning.is_inherited && self.spare.names.contains(&name.name)
    }
}

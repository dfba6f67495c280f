//! `import`, and the ways to choose and rename what it brings in.

use super::Expander;
use super::modules::Exports;
use super::scope::{Binding, ScopeId};
use super::special::{Form, Special};
use crate::error::{Diagnostic, Result};
use crate::syntax::{Identifier, Syntax};

impl Expander<'_, '_> {
    /// (import IMPORT-SET ...). The names go in the scope around `top`, so that its own definitions hide them.
    pub(super) fn import(&mut self, form: Form, top: ScopeId) -> Result<()> {
        let imported = self.scopes.parent(top).unwrap_or(top);
        for set in form.operands {
            // What follows would be reported as one mistake after another.
            let exports = self.import_set(set).map_err(|mistake| self.budget.spend(mistake))?;
            for (name, binding) in exports {
                let identifier = Identifier::new(name);
                let is_built_in = |binding: &Binding| match binding {
                    Binding::Global(global) => self.unit.facts[global.0].is_built_in,
                    _ => true,
                };
                // A module's own `assert` or `list-index` wins over the library's, in whichever order they come.
                let keeps_earlier = match self.scopes.own(imported, &identifier) {
                    Some(_) if matches!(binding, Binding::Special(special) if special.is_for_c()) => true,
                    Some(earlier) => !is_built_in(earlier) && is_built_in(&binding),
                    None => false,
                };
                if !keeps_earlier {
                    self.scopes.bind(imported, &identifier, binding);
                }
            }
        }
        Ok(())
    }

    /// set = NAME | (only SET NAME ...) | (except SET NAME ...) | (prefix SET PREFIX) | (rename SET (OLD NEW) ...)
    fn import_set(&mut self, set: &Syntax) -> Result<Exports> {
        let Some([operator, inner, operands @ ..]) = set.as_list() else { return self.exports_of(set) };
        if inner.as_list().is_none() {
            return self.exports_of(set);
        }
        let mut exports = self.nested(set.span, |this| this.import_set(inner))?;
        let position = |name: &Syntax| {
            let found = exports.iter().position(|(exported, _)| Some(&**exported) == name.as_name());
            found.ok_or_else(|| Diagnostic::at(name.span, format!("{inner} does not export `{name}`")))
        };
        match (operator.as_name(), operands) {
            (Some("only"), names) => names.iter().map(|name| Ok(exports[position(name)?].clone())).collect(),
            (Some("except"), names) => {
                let excluded = names.iter().map(position).collect::<Result<Vec<_>>>()?;
                Ok(exports
                    .into_iter()
                    .enumerate()
                    .filter(|(index, _)| !excluded.contains(index))
                    .map(|(_, kept)| kept)
                    .collect())
            }
            (Some("prefix"), [prefix]) if prefix.as_name().is_some() => Ok(exports
                .into_iter()
                .map(|(name, binding)| (format!("{prefix}{name}").into(), binding))
                .collect()),
            (Some("rename"), pairs) => {
                let renaming = |pair: &Syntax| match pair.as_list() {
                    Some([old, new]) if new.as_name().is_some() => Ok((position(old)?, new.to_string())),
                    _ => Err(Diagnostic::at(pair.span, "expected (NAME NEW-NAME)")),
                };
                for (index, name) in pairs.iter().map(renaming).collect::<Result<Vec<_>>>()? {
                    exports[index].0 = name.into();
                }
                Ok(exports)
            }
            _ => Err(Special::Import.malformed(set)),
        }
    }
}

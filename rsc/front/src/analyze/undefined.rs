//! Reports each variable that is used and never defined, at its first use.

use std::collections::BTreeMap;

use hack_assembler::is_one_slip_apart;

use super::liveness::Liveness;
use super::names::Names;
use crate::error::{Diagnostic, Result};
use crate::ir::{Expr, ExprKind, GlobalId};
use crate::source::Span;
use crate::unit::{Role, Unit};

/// Looks in all of the program, and in the live part of the library.
pub fn report(unit: &Unit, names: &Names, live: &Liveness) -> Result<()> {
    let mut finder = Finder { unit, names, live, first_uses: BTreeMap::new() };
    for (form, &is_live) in unit.program.body.iter().zip(&live.forms) {
        if is_live
            || matches!(form.kind, ExprKind::Define(global, _) if !unit.program.globals[global.0].in_library)
        {
            finder.visit(form);
        }
    }
    let mut first_uses: Vec<_> = finder.first_uses.into_iter().collect();
    first_uses.sort_by_key(|(_, span)| (span.file, span.start));
    Diagnostic::check(first_uses.into_iter().map(|(global, span)| {
        let name = &unit.program.globals[global.0].name;
        let mistake = Diagnostic::at(span, format!("undefined variable `{name}`"));
        let similar = || similar_name(unit, name).map(|similar| format!("did you mean `{similar}`?"));
        unit.facts[global.0].hint.clone().or_else(similar).into_iter().fold(mistake, Diagnostic::help)
    }))
}

struct Finder<'a> {
    unit: &'a Unit,
    names: &'a Names,
    live: &'a Liveness,
    first_uses: BTreeMap<GlobalId, Span>,
}

impl Finder<'_> {
    fn visit(&mut self, expression: &Expr) {
        match &expression.kind {
            ExprKind::Global(global) | ExprKind::SetGlobal(global, _) => {
                let global = self.names.target(*global);
                let facts = &self.unit.facts[global.0];
                if !facts.is_defined
                    && matches!(facts.role, Role::Variable)
                    && !self.unit.program.globals[global.0].in_symbol
                {
                    self.first_uses.entry(global).or_insert(expression.span);
                }
            }
            ExprKind::If(test, then, otherwise) => {
                if let ExprKind::Global(test) = test.kind
                    && let Role::FeatureTest(_) = self.unit.facts[test.0].role
                {
                    let outcome = self.live.outcomes[test.0];
                    return outcome
                        .into_iter()
                        .for_each(|holds| self.visit(if holds { then } else { otherwise }));
                }
            }
            _ => {}
        }
        expression.for_each_child(|child| self.visit(child));
    }
}

/// A name in scope that is one slip of the fingers away.
fn similar_name<'a>(unit: &'a Unit, name: &str) -> Option<&'a str> {
    let defined =
        unit.program.globals.iter().zip(&unit.facts).filter(|(_, facts)| facts.is_defined && facts.is_public);
    let mut candidates = defined.map(|(global, _)| global.name.as_str());
    candidates.rfind(|candidate| name.len() > 2 && is_one_slip_apart(name, candidate))
}

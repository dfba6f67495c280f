//! Finds the program's globals that code may use before their definitions have run.
//!
//! Such a global starts with the value that its name inherits from the library. With none to inherit, it starts
//! unbound, and the code that can run that early checks for it. All other globals cost nothing.

use super::names::Names;
use crate::ir::{Expr, ExprKind, GlobalId};
use crate::unit::{Unit, check_has_value, no_value_yet};

const NEVER: usize = usize::MAX;

/// When things first happen, as indices of top-level forms.
struct Timeline {
    /// For each global, its first definition.
    defined: Vec<usize>,
    /// For each form, the first form during which any of its code can run.
    runs: Vec<usize>,
    is_early: Vec<bool>,
}

impl Timeline {
    /// A procedure is taken to run as soon as running code mentions it.
    fn new(unit: &Unit, names: &Names) -> Self {
        let (body, globals) = (&unit.program.body, unit.facts.len());
        let mut timeline = Self {
            defined: vec![NEVER; globals],
            runs: vec![NEVER; body.len()],
            is_early: vec![false; globals],
        };
        let mut is_mentioned = vec![false; globals];
        let mut procedures = vec![Vec::new(); globals];
        for (now, form) in body.iter().enumerate() {
            let defined = match &form.kind {
                ExprKind::Define(global, value) => {
                    Some((global.0, matches!(value.kind, ExprKind::Lambda(_))))
                }
                _ => None,
            };
            if let Some((global, is_procedure)) =
                defined.filter(|&(global, is_procedure)| is_procedure || unit.facts[global].is_built_in)
            {
                timeline.defined[global] = timeline.defined[global].min(now);
                if unit.facts[global].is_built_in {
                    continue;
                } else if is_procedure && !is_mentioned[global] {
                    procedures[global].push(now);
                    continue;
                }
            }
            let mut running = vec![now];
            while let Some(form) = running.pop() {
                timeline.runs[form] = now;
                body[form].for_each_part(&mut |part| {
                    let (ExprKind::Global(global) | ExprKind::SetGlobal(global, _)) = part.kind else {
                        return;
                    };
                    let global = names.target(global).0;
                    timeline.is_early[global] |= timeline.defined[global] == NEVER;
                    is_mentioned[global] = true;
                    running.append(&mut procedures[global]);
                });
            }
            if let Some((global, _)) = defined {
                timeline.defined[global] = timeline.defined[global].min(now);
            }
        }
        timeline
    }
}

pub fn check_early_uses(unit: &mut Unit, names: &Names) {
    let timeline = Timeline::new(unit, names);
    let handler = unit.unbound_handler();
    let mut body = std::mem::take(&mut unit.program.body);

    // The first values, by the index of the form that each goes before.
    let mut first_values = vec![Vec::new(); body.len() + 1];
    let mut is_checked = vec![false; unit.facts.len()];
    for (index, facts) in unit.facts.iter_mut().enumerate() {
        let is_early = facts.is_defined && timeline.is_early[index] && !facts.is_built_in;
        let span = body.get(timeline.defined[index]).map(|definition| definition.span).unwrap_or_default();
        let (position, value) = match facts.inherits {
            Some(inherited) if is_early || (facts.is_set && !facts.is_defined) => {
                (timeline.defined[inherited.0].wrapping_add(1), Expr::global(inherited, span))
            }
            None if is_early => {
                is_checked[index] = true;
                (0, no_value_yet(handler, span))
            }
            _ => continue,
        };
        facts.is_defined = true;
        first_values[position].push(Expr::define(GlobalId(index), value, span));
    }

    if is_checked.contains(&true) {
        for (index, form) in body.iter_mut().enumerate().filter(|(index, _)| timeline.runs[*index] != NEVER) {
            let is_procedure =
                matches!(&form.kind, ExprKind::Define(_, value) if matches!(value.kind, ExprKind::Lambda(_)));
            let runs = timeline.runs[index].max(index + usize::from(is_procedure));
            form.rewrite(&mut |part| {
                let ExprKind::Global(global) = part.kind else { return };
                let global = names.target(global).0;
                if is_checked[global] && runs <= timeline.defined[global] {
                    check_has_value(part, &unit.program.globals[global].name, handler);
                }
            });
        }
    }
    let forms = body.into_iter().map(Some).chain([None]);
    unit.program.body = first_values
        .into_iter()
        .zip(forms)
        .flat_map(|(values, form)| values.into_iter().chain(form))
        .collect();
}

//! Pre-emption for threads: each procedure of the program starts by counting its call.
//!
//! This comes before the optimiser, so the count stays with a procedure that is inlined or made into a jump.
//! `rsc/lib/r7rs/threads.scm` has the other half.

use crate::ir::{Expr, ExprKind, Lambda};
use crate::unit::Unit;

/// The feature that asks for ticks.
pub const FEATURE: &str = "threads";

/// The library's procedure that counts a call, and gives another thread its turn when that is due.
const TICK: &str = "%tick";

/// Adds a tick to each procedure that is not in one of the library's own files. Says whether the library has ticks.
pub fn add(unit: &mut Unit, is_library_file: &[bool]) -> bool {
    let Some(&tick) = unit.library.get(TICK).filter(|tick| unit.facts[tick.0].is_built_in) else {
        return false;
    };
    let start_with_tick = |lambda: &mut Lambda| {
        let span = lambda.body.span;
        let call = Expr::call(Expr::global(tick, span), Vec::new(), span);
        lambda.body = Expr::sequence(vec![call, lambda.body.take()], span);
    };
    let integrables = unit.facts.iter_mut().flat_map(|facts| &mut facts.integrables);
    let forms = unit.program.body.iter_mut().chain(integrables.map(|lambda| &mut lambda.body));
    for form in forms.filter(|form| !is_library_file[form.span.file as usize]) {
        form.rewrite(&mut |part| match &mut part.kind {
            ExprKind::Lambda(lambda) => start_with_tick(lambda),
            ExprKind::Letrec(procedures, _) => {
                procedures.iter_mut().for_each(|each| start_with_tick(&mut each.1))
            }
            _ => {}
        });
    }
    true
}

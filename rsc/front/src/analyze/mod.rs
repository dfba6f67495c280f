//! Analysis: from the expanded program to the small, linked one that a back end gets.

mod link;
mod liveness;
mod names;
mod numerals;
mod order;
mod ticks;
mod unanswered;
mod undefined;

use crate::error::{Diagnostic, Result};
use crate::expand::Target;
use crate::ir::Program;
use crate::optimize::{Optimizer, drop_pair_checks, make_locations_last};
use crate::source::Sources;
use crate::unit::Unit;
use liveness::Liveness;
use names::Names;

/// Of the optimiser. It nearly always runs out of work sooner.
const MOST_ROUNDS: usize = 10;

/// Links the unit's names, keeps what is live, and optimises that. Adds to the warnings.
pub fn analyze(
    mut unit: Unit,
    target: &Target,
    sources: &Sources,
    main_file: u32,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Program> {
    let mut names = names::resolve(&mut unit, target);
    order::check_early_uses(&mut unit, &names);
    let mut live = liveness::find(&unit, &names, target, None);
    if live.features.is_on(ticks::FEATURE) && ticks::add(&mut unit, &sources.library_files()) {
        live = liveness::find(&unit, &names, target, None);
    }
    if live.has_eval {
        names.share_with_eval(&mut unit);
    }
    numerals::report(&unit, &live)?;
    undefined::report(&unit, &names, &live)?;
    warnings.extend(unanswered::warnings(&unit, &target.platform.host, &live.features, sources, main_file));
    link::link(&mut unit, &names, &live)?;

    if target.options.optimize {
        live = optimize(&mut unit, &names, target, live, sources.library_files());
    }
    make_locations_last(&mut unit.program);
    unit.program.number_lambdas();
    Ok(Program { features: live.features.values().clone(), ..unit.program })
}

/// Runs the optimiser's rounds, and after each one drops what it left unused.
fn optimize(
    unit: &mut Unit,
    names: &Names,
    target: &Target,
    mut live: Liveness,
    is_library_file: Vec<bool>,
) -> Liveness {
    let prune = |unit: &mut Unit, earlier: &Liveness| {
        let live = liveness::find(unit, names, target, Some(earlier));
        live.drop_dead_forms(&mut unit.program);
        link::mark_assigned(&mut unit.program);
        live
    };
    let favours_size = target.options.minify || live.features.is_on("unchecked");
    let mut optimizer =
        Optimizer::new(target.model.clone(), is_library_file, target.has_primitive("%cons"), favours_size);
    optimizer.keeps_variables = target.options.keep_variables;
    for _ in 0..MOST_ROUNDS {
        if !optimizer.improve(&mut unit.program, &live.is_root) {
            break;
        }
        live = prune(unit, &live);
    }
    if target.has_primitive("##field0") && target.has_primitive("##field1") {
        drop_pair_checks(&mut unit.program);
    }
    live = prune(unit, &live);
    if !target.platform.loops_are_jumps {
        optimizer.avoid_closures(&mut unit.program, &live.is_root);
    }
    live
}

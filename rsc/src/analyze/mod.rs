//! Analysis: from the expanded program to the small, linked one that a back end gets.

mod link;
mod liveness;
mod names;
mod order;
mod unanswered;
mod undefined;

use crate::annotation::{Features, HostFile};
use crate::compile::Compilation;
use crate::error::{Diagnostic, Result};
use crate::expand::{self, Target};
use crate::ir::{Constant, Program};
use crate::optimize::{Optimizer, drop_pair_checks, make_locations_last};
use crate::reader::{Dialect, read_all};
use crate::syntax::DataModel;
use crate::unit::Unit;
use liveness::Liveness;
use names::Names;

const HACK_FIXNUM_BITS: u32 = 15;
const FIXNUM_BITS: u32 = 30;

/// Of the optimiser. It nearly always runs out of work sooner.
const MOST_ROUNDS: usize = 10;

impl Compilation {
    /// Expands and analyses the program for a host, which gains the program's own primitives and features.
    pub fn analyze(&mut self, host: &mut HostFile) -> Result<Program> {
        let pinned = self.pinned_features()?;
        let bound = 1 << (if self.options.target == "hack" { HACK_FIXNUM_BITS } else { FIXNUM_BITS } - 1);
        let model = DataModel { fixnums: -bound..=bound - 1, unicode: pinned.is_on("unicode") };
        let mut target = Target { options: &self.options, host, pinned: &pinned, model };

        let mut unit = expand::expand(&mut self.sources, self.main_file, &mut target)?;
        let mut names = names::resolve(&mut unit, &target);
        order::check_early_uses(&mut unit, &names);
        let mut live = liveness::find(&unit, &names, &target, None);
        if live.has_eval {
            names.share_with_eval(&mut unit);
        }
        undefined::report(&unit, &names, &live)?;
        self.warnings.extend(unanswered::warnings(
            &unit,
            target.host,
            &live.features,
            &self.sources,
            self.main_file,
        ));
        link::link(&mut unit, &names, &live)?;

        if self.options.optimize {
            live = optimize(&mut unit, &names, &target, live, self.sources.library_files());
        }
        make_locations_last(&mut unit.program);
        let program = Program { features: live.features.values().clone(), ..unit.program };
        self.warnings.extend_from_slice(target.host.warnings());
        self.listing = self.wants_listing.then(|| crate::listing::list(&program));
        Ok(program)
    }

    /// The features that the options fix.
    pub fn pinned_features(&mut self) -> Result<Features> {
        let mut pinned = Features::default();
        for (name, text) in &self.options.features {
            let value = match text.as_str() {
                "#t" => Constant::Boolean(true),
                "#f" => Constant::Boolean(false),
                _ => {
                    let file = self.sources.add(format!("the value of {name}"), text.as_str());
                    match &read_all(text, self.sources.whole(file), Dialect::R7RS)?[..] {
                        [value] => value.to_constant(),
                        _ => {
                            return Err(Diagnostic::new(format!(
                                "the value of the feature {name} must be one datum"
                            )));
                        }
                    }
                }
            };
            pinned.pin(name, value);
        }
        Ok(pinned)
    }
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
    // The Hack back end has better ways: its loops are jumps.
    if target.options.target != "hack" {
        optimizer.avoid_closures(&mut unit.program, &live.is_root);
    }
    live
}

//! The optimiser. It works in rounds: count how each variable is used, then simplify by those counts.
//!
//! Between rounds, liveness drops what the last one left unused. Nearly every rewrite makes the code smaller, and
//! none changes the order of effects or of errors. The procedures that the user has named stay as they are called.

mod bindings;
mod census;
mod conditionals;
mod effects;
mod folding;
mod inlining;
mod known_pairs;
mod loops;
mod parameters;
mod simplify;

use crate::ir::{Lambda, Program};
use crate::syntax::DataModel;

pub use bindings::make_locations_last;
pub use effects::{Effect, effect_of};
pub use known_pairs::drop_pair_checks;

/// How many expressions copies of small library procedures may add to the user's code, for speed.
const GROWTH_FOR_SPEED: usize = 600;

pub struct Optimizer {
    model: DataModel,
    /// For each source file.
    is_library_file: Vec<bool>,
    /// The host has the primitive `%cons`.
    has_cons: bool,
    favours_size: bool,
    /// The user's `let` variables all stay, for the debugger.
    pub keeps_variables: bool,
    growth_left: usize,
    /// The program's size when the last round began.
    last_size: usize,
}

impl Optimizer {
    pub fn new(model: DataModel, is_library_file: Vec<bool>, has_cons: bool, favours_size: bool) -> Self {
        let growth_left = if favours_size { 0 } else { GROWTH_FOR_SPEED };
        Self {
            model,
            is_library_file,
            has_cons,
            favours_size,
            keeps_variables: false,
            growth_left,
            last_size: usize::MAX,
        }
    }

    /// One round. `is_root` marks the globals that the host or `eval` uses. It says whether another may gain more.
    pub fn improve(&mut self, program: &mut Program, is_root: &[bool]) -> bool {
        let mut census = census::Census::take(program, is_root);
        if parameters::drop_needless(self, program, &census) {
            census = census::Census::take(program, is_root);
        } else if census.size == self.last_size {
            return false;
        }
        self.last_size = census.size;
        simplify::simplify(self, program, &census);
        true
    }

    /// For a host whose `letrec` makes closures. It adds globals, so it comes after the last round of liveness.
    pub fn avoid_closures(&self, program: &mut Program, is_root: &[bool]) {
        let census = census::Census::take(program, is_root);
        if self.favours_size {
            loops::merge_with_their_procedures(self, program, &census);
        }
        loops::lift_closed(program, &census);
    }

    /// The debugger can stop in such a procedure, and show its arguments.
    fn is_named_by_user(&self, lambda: &Lambda) -> bool {
        lambda.name.is_some() && !self.is_library_file[lambda.body.span.file as usize]
    }
}

//! The debugger's tests that a transcript cannot hold: rib numbers change with the library, and a view needs a terminal.

mod scheme;
#[path = "../support/mod.rs"]
mod support;
mod view;

use std::process::ExitCode;

use support::tools::{self, trial, trial_needing};

fn main() -> ExitCode {
    tools::run(vec![
        trial("a_compiled_procedure_is_stopped_in_and_shown", scheme::compiled_procedure),
        trial("a_typed_procedure_is_followed_through_collections", scheme::typed_procedure),
        trial("variables_are_known_by_name", scheme::variables_by_name),
        trial("ribs_go_forwards_and_back", scheme::ribs_go_forwards_and_back),
        trial("going_back_leaves_files_alone", scheme::going_back_leaves_files_alone),
        trial("a_corrupt_machine_can_be_examined", scheme::corrupt_machine),
        trial("the_profile_accounts_for_every_instruction", scheme::profile),
        trial("the_walk_in_the_manual_goes_as_written", scheme::walk),
        trial_needing(&["tmux"], "the_view_fits_100_by_30_and_takes_keys", view::full_screen),
        trial_needing(&["tmux"], "a_terminal_that_hangs_up_ends_the_session", view::hang_up),
        trial_needing(&["tmux"], "ctrl_c_stops_the_machine_at_the_plain_prompt", view::plain),
    ])
}

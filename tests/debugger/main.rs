//! The debugger's tests that a transcript cannot hold: rib numbers change with the library, and a view needs a terminal.

mod classic;
mod course;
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
        trial("a_packed_procedure_is_named_and_stepped", scheme::packed_procedure),
        trial("variables_are_known_by_name", scheme::variables_by_name),
        trial("numbers_of_every_kind_are_shown", scheme::numbers_of_every_kind),
        trial("let_variables_are_known_by_name", scheme::let_variables),
        trial("typed_variables_are_known_by_name", scheme::typed_variables),
        trial("ribs_go_forwards_and_back", scheme::ribs_go_forwards_and_back),
        trial("going_back_leaves_files_alone", scheme::going_back_leaves_files_alone),
        trial("a_corrupt_machine_can_be_examined", scheme::corrupt_machine),
        trial("the_profile_accounts_for_every_instruction", scheme::profile),
        trial("the_walk_in_the_manual_goes_as_written", scheme::walk),
        trial("classic::compiled_code_is_stopped_in_and_shown", classic::compiled_procedure),
        trial("classic::typed_code_is_stopped_in_and_shown", classic::typed_procedure),
        trial("classic::the_profile_names_procedures", classic::profile),
        trial("the_course_vm_has_frames", course::frames),
        trial("functions_are_found_without_comments", course::frames_without_comments),
        trial("any_pointers_give_a_stack", course::wild_pointers),
        trial("reload_keeps_breakpoints_through_an_edit", course::reload),
        trial_needing(&["tmux"], "the_view_is_good_at_80_by_24", view::small),
        trial_needing(&["tmux"], "the_classic_board_runs_at_4_mhz_in_a_terminal", view::pace),
        trial_needing(&["tmux"], "the_view_fits_100_by_30_and_takes_keys", view::full_screen),
        trial_needing(&["tmux"], "a_terminal_that_hangs_up_ends_the_session", view::hang_up),
        trial_needing(&["tmux"], "ctrl_c_stops_the_machine_at_the_plain_prompt", view::plain),
    ])
}

//! The last way to fit a program into the ROM: leaving out every kind of number but integers.

use rsc_front::error::Error;
use rsc_front::options::Options;

use crate::TOO_LARGE;

/// The warning for a program that needed this.
pub const ONLY_INTEGERS: &str =
    "the ROM has no room for fractions, flonums and complex numbers, so this program has only integers";

/// The kinds of number that are left out.
pub(crate) const TOWER: [&str; 3] = ["flonum", "ratnum", "compnum"];

pub(crate) const NO_TOWER_WITH_EVAL: &str =
    "on the classic board, a program that has `eval` has no room for fractions, flonums or complex numbers";

/// The same options, for a program whose only numbers are integers.
pub fn only_integers(options: &Options) -> Options {
    let mut reduced = options.clone();
    reduced.features.splice(..0, TOWER.map(|kind| (kind.into(), "#f".into())));
    reduced
}

/// A program that reads numbers, or has `eval`, can come to every kind. If it is too large for the ROM with them, it
/// gets a second try without. Gives whether that is worth a warning: with `eval` on the classic board, it is the rule.
pub fn with_fewer_numbers<T>(
    options: &Options,
    compile: impl Fn(&Options) -> Result<T, Error>,
) -> Result<(T, bool), Error> {
    let is_too_large = |error: &Error| error.to_string().contains(TOO_LARGE);
    let error = match compile(options) {
        Err(error) if error.to_string().contains(NO_TOWER_WITH_EVAL) => {
            return compile(&only_integers(options)).map(|made| (made, false));
        }
        Err(error) if is_too_large(&error) => error,
        result => return result.map(|made| (made, false)),
    };
    compile(&only_integers(options))
        .map(|made| (made, true))
        .map_err(|second| if is_too_large(&second) { second } else { error })
}

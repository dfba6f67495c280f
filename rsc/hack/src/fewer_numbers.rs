//! The last way to fit a program into the ROM: leaving out every kind of number but integers.

use rsc_front::error::Error;
use rsc_front::options::Options;

use crate::TOO_LARGE;

/// The warning for a program that needed this.
pub const ONLY_INTEGERS: &str =
    "the ROM has no room for fractions, flonums and complex numbers, so this program has only integers";

/// A program that reads numbers, or has `eval`, can come to every kind. If it is too large for the ROM with them, it
/// gets a second try without. Gives whether it needed that.
pub fn with_fewer_numbers<T>(
    options: &Options,
    compile: impl Fn(&Options) -> Result<T, Error>,
) -> Result<(T, bool), Error> {
    let is_too_large = |error: &Error| error.to_string().contains(TOO_LARGE);
    let error = match compile(options) {
        Err(error) if is_too_large(&error) => error,
        result => return result.map(|made| (made, false)),
    };
    let mut reduced = options.clone();
    reduced.features.splice(..0, ["flonum", "ratnum", "compnum"].map(|kind| (kind.into(), "#f".into())));
    compile(&reduced)
        .map(|made| (made, true))
        .map_err(|second| if is_too_large(&second) { second } else { error })
}

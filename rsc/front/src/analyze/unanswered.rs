//! Warns of each `(use FEATURE)` that nothing provides. It is most often a slip, which only the host would find.

use crate::annotation::{Features, HostFile};
use crate::error::Diagnostic;
use crate::source::{Origin, Sources};
use crate::unit::{Role, Unit};

/// The features that the compiler itself acts on, or the starts of their names.
const COMPILER_FEATURES: [&str; 16] = [
    "arity-check",
    "rest-param",
    "prim-no-arity",
    "flat-closure",
    "bound-primitives",
    "known-procedures",
    "symbols-by-definition",
    "shared-globals",
    "no-unspecified",
    "unchecked",
    "unicode",
    "debug",
    "eval",
    "encoding/",
    "compression/",
    "hack/",
];

/// Looks in all of the main file, and in the live parts of the user's other files.
pub fn warnings(
    unit: &Unit,
    host: &HostFile,
    features: &Features,
    sources: &Sources,
    main_file: u32,
) -> Vec<Diagnostic> {
    let is_provided = |name: &str| {
        COMPILER_FEATURES
            .iter()
            .any(|&known| name == known || known.ends_with('/') && name.starts_with(known))
            || unit.library.get(name).is_some_and(|global| unit.facts[global.0].is_defined)
            || unit
                .facts
                .iter()
                .any(|facts| matches!(&facts.role, Role::FeatureTest(test) if test.mentions(name)))
    };
    host.unanswered_uses()
        .filter(|(name, condition, place)| {
            // A host asks for library procedures, such as `%out-of-memory`, that a small library does not have.
            let is_live = condition.holds(features) && !name.starts_with('%');
            place.file == main_file || is_live && matches!(sources.origin(place.file), Origin::Disk(_))
        })
        .filter(|(name, ..)| !is_provided(name))
        .map(|(name, _, place)| {
            Diagnostic::at(place, format!("nothing provides the feature `{name}`"))
                .help("it is no primitive, and neither the host file nor a `define-feature` has code for it")
        })
        .collect()
}

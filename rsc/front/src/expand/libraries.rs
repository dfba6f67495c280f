//! What the name of a library stands for, after `-l` or in `(ribbit "NAME")`.

use std::path::{Path, PathBuf};

use super::Expander;
use crate::error::Result;
use crate::files::Disk;
use crate::source::{Origin, Span};

/// The libraries that stand alone. Each starts with one of the [`BASES`].
const WHOLE: [&str; 8] = ["r4rs", "r4rs/tc", "r4rs/tiny", "r7rs", "min", "max", "max-tc", "default"];
const BASES: [&str; 2] = ["portable/machine.scm", "hack/machine.scm"];

/// Ribbit's `r4rs` comes in these parts, which its programs name. Here a whole library has them all.
const PARTS_OF_R4RS: [&str; 13] = [
    "io",
    "pair-list",
    "types",
    "number",
    "math",
    "string",
    "control",
    "vector",
    "bool",
    "char",
    "compiler",
    "do",
    "sys",
];

/// The procedures that Ribbit's libraries have beyond R4RS.
const EXTRAS: &str = "on-demand/ribbit-extras.scm";

/// The file for library `name` in a folder.
fn file_in(disk: &dyn Disk, folder: &Path, name: &str) -> Option<PathBuf> {
    [format!("{name}.scm"), name.to_owned()]
        .into_iter()
        .map(|file| folder.join(file))
        .find(|path| disk.is_file(path))
}

impl Expander<'_, '_> {
    /// Looks among the built-in files, then in the current folder if `-l` asks, then in the `lib` folder beside
    /// the host file. Ribbit's other names come last, so that they hide no file of the user's.
    pub(super) fn find_library(&self, name: &str, place: Option<Span>) -> Result<Origin> {
        let (library, options) = (&self.includes.library, self.target.options);
        let is_part =
            name == "io" || name.strip_prefix("r4rs/").is_some_and(|part| PARTS_OF_R4RS.contains(&part));
        let has_whole =
            self.has_base() || options.libraries.iter().any(|name| WHOLE.contains(&name.as_str()));
        let other_name = match name {
            "default" => Some("max-tc"),
            "time" => Some("ribbit/time"),
            "prim-io" | "prim-apply" => Some("empty"),
            _ => is_part.then_some(if has_whole { "empty" } else { "r4rs" }),
        };
        let host_folder = options.host_file.as_ref().map(|host| host.with_file_name("lib"));
        let folders = place.is_none().then(PathBuf::new).into_iter().chain(host_folder);
        // Two of the parts have the names of our own sections, which are no use without a base.
        (library.find(name).filter(|_| !is_part || self.has_base()).map(Origin::Library))
            .or_else(|| {
                folders
                    .filter_map(|folder| file_in(self.sources.disk(), &folder, name))
                    .map(Origin::Disk)
                    .next()
            })
            .or_else(|| library.find(other_name?).map(Origin::Library))
            .ok_or_else(|| library.missing(name, place))
    }

    fn has_base(&self) -> bool {
        BASES.iter().any(|base| self.includes.has_read(base))
    }

    /// Adds those of the [`EXTRAS`] whose names the libraries have left free.
    pub(super) fn add_extras(&mut self) -> Result<()> {
        if self.has_base() { self.add_spare(EXTRAS, &[]) } else { Ok(()) }
    }
}

//! `-m` and `-x` for a host file from elsewhere, which has scripts for them beside it.

use std::path::Path;

use rsc_front::error::{Diagnostic, Result};
use rsc_front::options::Options;

use crate::Tools;
use crate::table::Host;

/// Without an `mk-exe`, the built-in `host` for the same language makes the executable.
pub fn package(
    source: String,
    host_file: &Path,
    host: Option<&Host>,
    options: &Options,
    tools: &dyn Tools,
) -> Result<Vec<u8>> {
    let mut source = source.into_bytes();
    let missing = |script: &str, option: &str| {
        Diagnostic::new(format!("`{option}` needs a script `{script}` beside {}", host_file.display()))
    };
    if options.minify {
        source = tools.minify(host_file, &source).ok_or_else(|| missing("minify", "-m"))??;
        if source.is_empty() {
            return Err(Diagnostic::new(format!(
                "the script `minify` beside {} wrote nothing",
                host_file.display()
            )));
        }
    }
    if !options.executable {
        return Ok(source);
    }
    tools.make_executable(host_file, &source).unwrap_or_else(|| {
        let mut options = options.clone();
        options.minify = false;
        (host.ok_or_else(|| missing("mk-exe", "-x"))?.package)(
            &String::from_utf8_lossy(&source),
            &options,
            tools,
        )
    })
}

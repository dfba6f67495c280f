//! The C host's output: a source file, or the executable that the system's compiler makes of it.

mod names;

use std::ffi::OsString;

use crate::Tools;
use crate::packers::c::minify;
use rsc_front::error::Result;
use rsc_front::options::Options;

pub const SOURCE: &str = include_str!("../../c/rvm.c");

pub fn package(source: &str, options: &Options, tools: &dyn Tools) -> Result<Vec<u8>> {
    package_with(source, &[], options, tools)
}

/// The arguments are for the C compiler, from the program's `c-include` and `c-link` forms.
pub fn package_with(
    source: &str,
    arguments: &[OsString],
    options: &Options,
    tools: &dyn Tools,
) -> Result<Vec<u8>> {
    let source = &names::with_prefixes(source);
    if !options.executable {
        return Ok(if options.minify { minify(source) } else { source.to_owned() }.into_bytes());
    }
    tools.compile_c(source, options.minify, arguments)
}

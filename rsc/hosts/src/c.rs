//! The C host's output: a source file, or the executable that the system's compiler makes of it.

use crate::Tools;
use crate::packers::c::minify;
use rsc_front::error::Result;
use rsc_front::options::Options;

pub const SOURCE: &str = include_str!("../c/rvm.c");

pub fn package(source: &str, options: &Options, tools: &dyn Tools) -> Result<Vec<u8>> {
    if !options.executable {
        return Ok(if options.minify { minify(source) } else { source.to_owned() }.into_bytes());
    }
    tools.compile_c(source, options.minify)
}

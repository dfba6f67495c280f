//! The JavaScript host's output: a script for Node, or a script or a whole page for a browser.

use super::page;
use crate::packers::minify::{Language, minify, self_extracting};
use rsc_front::error::Result;
use rsc_front::options::Options;

pub const SOURCE: &str = include_str!("../js/rvm.js");

pub fn package(source: &str, options: &Options, _: &dyn crate::Tools) -> Result<Vec<u8>> {
    let is_web =
        options.features.iter().rfind(|(name, _)| name == "js/web").is_some_and(|(_, value)| value != "#f");
    let script =
        if options.minify { minify(source, SOURCE, Language::JavaScript) } else { source.to_owned() };
    if is_web {
        let script = page::with_terminal(&script, options.minify);
        let is_page = options.format.as_deref() == Some("html");
        return Ok(if is_page { page::html(&script) } else { script }.into_bytes());
    }
    let interpreter = if options.executable { "#!/usr/bin/env node\n" } else { "" };
    let script = if options.minify { self_extracting(script) } else { script.into_bytes() };
    Ok([interpreter.as_bytes(), &script].concat())
}

//! The JavaScript host's output: a script for Node, or a script or a whole page for a browser.

use super::minify::{Language, minify, self_extracting};
use super::page;
use crate::error::Result;
use crate::options::Options;

pub const SOURCE: &str = include_str!("../../hosts/js/rvm.js");

pub fn package(source: &str, options: &Options) -> Result<Vec<u8>> {
    let is_web =
        options.features.iter().rfind(|(name, _)| name == "js/web").is_some_and(|(_, value)| value != "#f");
    let mut script =
        if options.minify { minify(source, SOURCE, Language::JavaScript) } else { source.to_owned() };
    if is_web {
        script = page::with_terminal(&script, options.minify);
    } else if options.minify {
        script = self_extracting(script);
    }
    let text = match options.format.as_deref() {
        Some("html") => page::html(&script),
        _ if options.executable => format!("#!/usr/bin/env node\n{script}"),
        _ => script,
    };
    Ok(text.into_bytes())
}

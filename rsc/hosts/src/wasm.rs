//! The WebAssembly host's output: a WASI module or its text, a script that runs it under Node, or a page.

use std::collections::HashMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::page;
use crate::packers::minify::{Language, minify};
use rsc_front::error::{Diagnostic, Result};
use rsc_front::options::Options;

pub const SOURCE: &str = include_str!("../wasm/rvm.wat");

const NODE: &str = include_str!("../wasm/node.js");
const BROWSER: &str = include_str!("../wasm/browser.js");

pub fn package(source: &str, options: &Options, _: &dyn crate::Tools) -> Result<Vec<u8>> {
    // The RIBN may hold this character, and a string may not.
    let source = &source.replace('\x7F', "\\7F");
    let module = wat::parse_str(inline_constants(source))
        .map_err(|error| Diagnostic::new(format!("the WebAssembly text cannot be assembled: {error}")))?;
    let module = if options.minify { without_names(&module) } else { module };
    let script = |launcher: &str| {
        let script = format!("const encoded = \"{}\";\n\n{launcher}", STANDARD.encode(&module));
        if options.minify { minify(&script, "", Language::JavaScript) } else { script }
    };
    Ok(match options.format.as_deref() {
        Some("html") => page::html(&page::with_terminal(&script(BROWSER), options.minify)).into_bytes(),
        _ if options.executable => format!("#!/usr/bin/env node\n{}", script(NODE)).into_bytes(),
        Some("js") => script(NODE).into_bytes(),
        Some("wat") => source.clone().into_bytes(),
        _ => module,
    })
}

/// Puts each constant's value in the place of its uses. WebAssembly text can name a number only as a global,
/// and V8 loads a global from memory even if it cannot change, which halves the interpreter's speed.
fn inline_constants(source: &str) -> String {
    let constants: HashMap<&str, &str> = source.split("(global $").skip(1).filter_map(constant).collect();
    let mut pieces = source.split("(global.get $");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once(')').and_then(|(name, rest)| Some((constants.get(name)?, rest))) {
            Some((value, rest)) => text.extend([value, ")", rest]),
            None => text.extend(["(global.get $", piece]),
        }
    }
    text
}

/// Reads `NAME i32 (i32.const 7))` as `NAME` and `(i32.const 7`.
fn constant(definition: &str) -> Option<(&str, &str)> {
    let (name, rest) = definition.split_once(')')?.0.split_once(' ')?;
    let (kind, value) = rest.split_once(' ')?;
    value.strip_prefix('(')?.strip_prefix(kind)?.starts_with(".const ").then_some((name, value))
}

/// Drops the custom sections, which hold only names. A section is its kind, its size in LEB128, and its bytes.
fn without_names(module: &[u8]) -> Vec<u8> {
    const HEADER: usize = 8;
    const CUSTOM: u8 = 0;
    let (header, mut rest) = module.split_at(HEADER);
    let mut kept = header.to_vec();
    while let [kind, after_kind @ ..] = rest {
        let digits = 1 + after_kind.iter().take_while(|&&byte| byte >= 0x80).count();
        let size = after_kind[..digits].iter().rfold(0, |size, &byte| size << 7 | usize::from(byte & 0x7F));
        let section;
        (section, rest) = rest.split_at(1 + digits + size);
        if *kind != CUSTOM {
            kept.extend(section);
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_constants_are_inlined() {
        let globals = "(global $A i64 (i64.const 7)) (global $b (mut i32) (i32.const 0)) ";
        let source = format!("{globals}(f (global.get $A) (global.get $AB) (global.get $b))");
        let expected = format!("{globals}(f (i64.const 7) (global.get $AB) (global.get $b))");
        assert_eq!(super::inline_constants(&source), expected);
    }

    #[test]
    fn a_module_without_names_is_the_one_that_never_had_them() {
        let data = "x".repeat(300);
        let named = wat::parse_str(format!("(module (func $f) (data \"{data}\"))")).unwrap();
        let plain = wat::parse_str(format!("(module (func) (data \"{data}\"))")).unwrap();
        assert_ne!(named, plain);
        assert_eq!(super::without_names(&named), plain);
    }
}

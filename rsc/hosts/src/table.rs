//! The hosts that are built in.

use super::{Tools, c, js, py, wasm, x86};
use rsc_front::error::Result;
use rsc_front::options::Options;

/// A VM, and the way from its specialised source to the output file.
pub struct Host {
    /// What `-t` calls it.
    pub name: &'static str,
    /// Its place in the crate, for error messages.
    pub path: &'static str,
    pub source: &'static str,
    /// What starts the comments that hold its annotations.
    pub comment: &'static str,
    /// The feature that is on when the output is a web page, if it can be one.
    pub web_feature: Option<&'static str>,
    /// Carries out `-m` and `-x`, and makes a page when `options.format` is `html`.
    pub package: fn(source: &str, options: &Options, tools: &dyn Tools) -> Result<Vec<u8>>,
}

pub const HOSTS: &[Host] = &[
    Host {
        name: "asm",
        path: "hosts/asm/rvm.asm",
        source: x86::SOURCE,
        comment: ";",
        web_feature: None,
        package: x86::package,
    },
    Host {
        name: "c",
        path: "hosts/c/rvm.c",
        source: c::SOURCE,
        comment: "//",
        web_feature: None,
        package: c::package,
    },
    Host {
        name: "js",
        path: "hosts/js/rvm.js",
        source: js::SOURCE,
        comment: "//",
        web_feature: Some("js/web"),
        package: js::package,
    },
    Host {
        name: "py",
        path: "hosts/py/rvm.py",
        source: py::SOURCE,
        comment: "#",
        web_feature: None,
        package: py::package,
    },
    Host {
        name: "wasm",
        path: "hosts/wasm/rvm.wat",
        source: wasm::SOURCE,
        comment: ";;",
        web_feature: Some("wasm/web"),
        package: wasm::package,
    },
];

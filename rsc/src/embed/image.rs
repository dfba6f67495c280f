//! The program that every interpreter starts from: the R7RS library, with `eval`.

use std::sync::OnceLock;

use crate::compile::with_compilation;
use crate::options::{Options, Source};
use crate::vm::{Image, compile_image};

/// The procedures of `lib/r7rs/embedding.scm`, and `raise`.
pub const CALL: &str = "%embedded-call";
pub const EVAL: &str = "%embedded-eval";
pub const DEFINE: &str = "%embedded-define";
pub const ERROR: &str = "%embedded-error";
pub const WRITE: &str = "%embedded-write";
pub const RECOVER: &str = "%embedded-recover";
pub const RAISE: &str = "raise";

pub fn standard() -> Image {
    static IMAGE: OnceLock<Image> = OnceLock::new();
    let compile = || {
        let options = Options { target: "rust".into(), libraries: vec!["r7rs".into()], ..Options::default() };
        let source = Source::Text { name: "the interpreter", bytes: b"" };
        with_compilation(source, &options, |compilation| {
            compile_image(compilation, &[CALL, EVAL, DEFINE, ERROR, WRITE, RECOVER, RAISE])
        })
        .unwrap_or_else(|error| panic!("the built-in library compiles: {error}"))
    };
    IMAGE.get_or_init(compile).clone()
}

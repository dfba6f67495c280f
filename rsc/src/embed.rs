//! Scheme as an extension language: an R7RS interpreter for Rust programs.
//!
//! ```
//! use rsc::embed::{Error, Interpreter, Value};
//!
//! let mut scheme = Interpreter::new();
//! scheme.limit_steps(Some(1_000_000));
//! scheme.register("shout", |_, (text,): (String,)| Ok(text.to_uppercase()))?;
//!
//! let greet: Value = scheme.eval(r#"(lambda (name) (list "hello" (shout name)))"#)?;
//! let words: Vec<String> = scheme.call(&greet, ("world",))?;
//! assert_eq!(words, ["hello", "WORLD"]);
//!
//! assert_eq!(scheme.eval::<i64>("(car 5)").unwrap_err().to_string(), "car: not a pair: 5");
//! assert!(matches!(scheme.eval::<()>("(let loop () (loop))"), Err(Error::OutOfSteps)));
//! # Ok::<(), Error>(())
//! ```

pub use rsc_embed::{Error, FromScheme, Interpreter, IntoScheme, Opaque, Result, Symbol, Value};

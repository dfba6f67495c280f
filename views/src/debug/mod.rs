//! The debugger's two ways to use a terminal, and the session that gives it the clock, signals and a window.

pub mod full_screen;
pub mod plain;
mod session;

pub use session::{Loader, Session};

//! The core of a debugger: a machine that can go back in time.

mod signals;
mod timeline;

pub use signals::Signals;
pub use timeline::{Change, Search, Timeline};

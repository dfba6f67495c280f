//! The core of a debugger: a machine that can go back in time.

mod timeline;

pub use timeline::{Change, Search, Timeline};

//! Annotations: the `@@(...)@@` comments that say which parts of a host's source a program needs.
//!
//! A [`HostFile`] is parsed once. The program adds its own primitives and features to it, analysis asks it
//! which features follow from which, and at the end it is rendered with only the live parts.

mod datum;
mod expression;
mod features;
mod forms;
mod host_file;
mod render;
mod template;
#[cfg(test)]
mod tests;

pub use datum::{elements, string_constant, text_of};
pub use expression::{Call, join};
pub use features::{Condition, Features};
pub use host_file::HostFile;
pub use render::Rendered;

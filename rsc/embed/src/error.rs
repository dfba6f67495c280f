//! What can go wrong in an interpreter.

use super::Value;

/// The result of anything that an interpreter does.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no result. The interpreter can still be used.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Scheme raised something that it did not handle. Syntax errors are among these.
    #[error("{message}")]
    Raised {
        /// Such as `car: not a pair: 5`.
        message: String,
        /// The object that was raised.
        condition: Value,
    },
    /// A value does not have the type that was asked for.
    #[error("{0}")]
    Conversion(String),
    /// The heap limit was reached. Scheme code cannot catch this.
    #[error("out of memory")]
    OutOfMemory,
    /// The step limit was reached. Scheme code cannot catch this.
    #[error("out of steps")]
    OutOfSteps,
    /// Scheme called `exit` with this status. The process goes on.
    #[error("exit with status {0}")]
    Exited(i32),
    /// Anything else. A registered closure can fail with `Err("reason".into())`.
    #[error("{0}")]
    Other(String),
}

impl From<String> for Error {
    fn from(message: String) -> Error {
        Error::Other(message)
    }
}

impl From<&str> for Error {
    fn from(message: &str) -> Error {
        Error::Other(message.into())
    }
}

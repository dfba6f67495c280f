//! The devices, one a file. Those that snapshots hold are plain values; `Folder` is the host's side.

mod disk;
mod folder;
mod keyboard;
mod timer;

pub(crate) use disk::{Disk, DiskError};
pub(crate) use folder::Folder;
pub use folder::{ReadFile, Storage, WriteFile};
pub(crate) use keyboard::{Keyboard, Stroke};
pub(crate) use timer::Clock;
pub use timer::Timer;

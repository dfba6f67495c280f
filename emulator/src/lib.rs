//! A cycle-accurate, headless emulator of the Hack computer.
//!
//! A host makes a [`Machine`], runs it until something happens, and acts on the [`Stop`] that it gets.
//! Only the items of the default feature `system` open files or read the host's clock.
//!
//! ```
//! use hack_assembler::{Board, Image};
//! use hack_emulator::{Machine, Stop};
//!
//! // @7, D=A, @0, M=D, and then a jump to itself.
//! let image = Image::new(Board::Classic, vec![7, 0xEC10, 0, 0xE308, 4, 0xEA87]);
//! let mut machine = Machine::new(&image);
//! assert_eq!(machine.run(1_000), Stop::Halted);
//! assert_eq!((machine.read(0), machine.cycles()), (Some(7), 6));
//! ```

mod cpu;
pub mod debug;
mod devices;
mod engine;
pub mod key;
mod machine;
mod memory;
mod place;
mod screen;
pub mod script;
mod stop;
#[cfg(feature = "system")]
mod system;

pub use cpu::Cpu;
pub use devices::{ReadFile, Storage, Timer, WriteFile};
pub use engine::Engine;
pub use machine::{Machine, Snapshot, Watchpoint};
pub use memory::NoSuchAddress;
pub use screen::code_page::character as code_page_character;
pub use screen::{Picture, Screen};
pub use stop::{Fault, FaultKind, Stop, Wait};

//! What a person sees and types on: a window or a terminal for a running machine, and the debugger's two prompts.

#![allow(missing_docs, reason = "a part of the commands, whose manual is the documented interface")]

pub mod clock;
pub mod console;
pub mod debug;
pub mod display;
pub mod record;
pub mod signals;
pub mod streams;
pub mod tty;
pub mod typing;
pub mod utf8_console;

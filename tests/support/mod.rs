//! What the end-to-end tests share.

#![allow(dead_code, reason = "each test binary uses its own part of this module")]

pub mod commands;
pub mod scheme;
pub mod tools;

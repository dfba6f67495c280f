//! A cycle-accurate, headless emulator of the Hack computer.

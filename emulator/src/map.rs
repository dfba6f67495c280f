//! The memory maps of the two boards.

/// The course's board.
pub mod classic {
    pub const SCREEN: u16 = 0x4000;
    /// The last word that exists.
    pub const KEYBOARD: u16 = 0x6000;
}

/// The board with one address space.
pub mod flat {
    pub const SCREEN: u16 = 0x0400;
    pub const EXIT_STATUS: u16 = 0x07E8;
    pub const BREAK_FLAG: u16 = 0x07E9;
    /// The first word that is not plain RAM. The next that is, is `HEAP`.
    pub const TIMER: u16 = 0x07EA;
    pub const DISK_NAME: u16 = 0x07EB;
    pub const DISK_CONTROL: u16 = 0x07EC;
    pub const FIRST_FILE: u16 = 0x07F0;
    pub const LAST_FILE: u16 = 0x07FE;
    /// The keyboard when it is read, and the TTY when it is written.
    pub const KEYBOARD: u16 = 0x07FF;
    pub const ROM: u16 = 0x0800;
    pub const HEAP: u16 = 0x8000;
}

//! The disk as the program sees it: a name, a control word, and one word for each open file.
//!
//! Whatever it asks of the host goes through the journal, so a replay gets the same answers and
//! touches no file.

use std::sync::Arc;

use hack_assembler::Devices;

use super::Folder;
use crate::machine::{Question, Reply};

/// No board has words for more open files than this.
pub(super) const FILES: usize = 15;

const LONGEST_NAME: usize = 1024;

/// What a file's word gives at the end of the file, and takes to close it.
const END: u16 = -1i16 as u16;

/// What a program writes to the control word.
mod command {
    pub const OPEN_INPUT: u16 = 1;
    pub const OPEN_OUTPUT: u16 = 2;
    pub const OPEN_BUILT_IN: u16 = 3;
    pub const DELETE: u16 = 4;
    pub const CLOSE_ALL: u16 = 5;
    pub const EXPLAIN_REFUSAL: u16 = 6;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DiskError {
    Missing,
    Refused(Refusal),
    Failed,
    TooManyOpen,
    NoFolder,
}

/// Why a command was refused. The number is the answer to `EXPLAIN_REFUSAL`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    Outside = 1,
    Folder = 2,
    NotAFile = 3,
    NameTooLong = 4,
    InvalidName = 5,
    Denied = 6,
    UnknownCommand = 7,
}

impl DiskError {
    /// The control word's value after this failure.
    fn status(self) -> i16 {
        match self {
            DiskError::Missing => -2,
            DiskError::Refused(_) => -3,
            DiskError::Failed => -4,
            DiskError::TooManyOpen => -5,
            DiskError::NoFolder => -6,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Input,
    Output,
    BuiltIn,
}

/// Enough to open a file again, as the host must if the debugger goes back and takes another path.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Opening {
    pub slot: usize,
    pub name: Arc<str>,
    pub mode: Mode,
    pub cycle: u64,
}

#[derive(Clone, PartialEq, Eq)]
struct OpenFile {
    opening: Opening,
    /// How many bytes have been read.
    position: u64,
    /// The last bytes that came from the host, and how many of them have been read.
    chunk: Arc<[u8]>,
    used: usize,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Disk {
    name: Vec<u8>,
    status: u16,
    refusal: Option<Refusal>,
    files: [Option<OpenFile>; FILES],
}

impl Disk {
    pub fn read(&mut self, devices: &Devices, address: u16, folder: &mut Folder, question: Question) -> u16 {
        match address {
            _ if address == devices.disk_control => self.status,
            _ if devices.files.contains(&address) => {
                let byte = self.read_byte(usize::from(address - devices.files.start), folder, question);
                self.set_status(byte.map(|_| 0));
                byte.unwrap_or(self.status)
            }
            _ => 0,
        }
    }

    pub fn write(
        &mut self,
        devices: &Devices,
        address: u16,
        value: u16,
        folder: &mut Folder,
        question: Question,
    ) {
        let outcome = match address {
            _ if address == devices.disk_name && self.name.len() <= LONGEST_NAME => {
                return self.name.push(value as u8);
            }
            _ if address == devices.disk_control => self.obey(devices, value, folder, question),
            _ if devices.files.contains(&address) => self
                .write_byte(usize::from(address - devices.files.start), value, folder, question)
                .map(|()| 0),
            _ => return,
        };
        self.set_status(outcome);
    }

    fn set_status(&mut self, outcome: Result<u16, DiskError>) {
        self.status = outcome.unwrap_or_else(|error| error.status() as u16);
        self.refusal = if let Err(DiskError::Refused(refusal)) = outcome { Some(refusal) } else { None };
    }

    fn obey(
        &mut self,
        devices: &Devices,
        command: u16,
        folder: &mut Folder,
        question: Question,
    ) -> Result<u16, DiskError> {
        let name = match std::mem::take(&mut self.name) {
            bytes if bytes.len() > LONGEST_NAME => Err(DiskError::Refused(Refusal::NameTooLong)),
            bytes => String::from_utf8(bytes).map_err(|_| DiskError::Refused(Refusal::InvalidName)),
        };
        let mode = match command {
            command::OPEN_INPUT => Mode::Input,
            command::OPEN_OUTPUT => Mode::Output,
            command::OPEN_BUILT_IN => Mode::BuiltIn,
            command::DELETE => return attempt(question, || folder.delete(&name?)).map(|()| 0),
            command::CLOSE_ALL => {
                self.files = Default::default();
                return attempt(question, || folder.close_all()).map(|()| 0);
            }
            _ => {
                let explanation = self.refusal.filter(|_| command == command::EXPLAIN_REFUSAL);
                return explanation
                    .map(|refusal| refusal as u16)
                    .ok_or(DiskError::Refused(Refusal::UnknownCommand));
            }
        };
        let slot = self.files.iter().position(Option::is_none).ok_or(DiskError::TooManyOpen)?;
        let opening = Opening { slot, name: name?.into(), mode, cycle: question.cycle };
        attempt(question, || folder.open(&opening))?;
        self.files[slot] = Some(OpenFile { opening, position: 0, chunk: Arc::default(), used: 0 });
        Ok(devices.files.start + slot as u16)
    }

    fn read_byte(&mut self, slot: usize, folder: &mut Folder, question: Question) -> Result<u16, DiskError> {
        let file = self.files[slot].as_mut().filter(|file| file.opening.mode != Mode::Output);
        let file = file.ok_or(DiskError::Failed)?;
        if file.used == file.chunk.len() {
            let reply = question.ask(|| match folder.read(&file.opening, file.position) {
                Ok(bytes) if bytes.is_empty() => None,
                Ok(bytes) => Some(Reply::Bytes(bytes)),
                Err(error) => Some(Reply::Error(error)),
            });
            match reply {
                Some(Reply::Bytes(bytes)) => (file.chunk, file.used) = (bytes, 0),
                Some(Reply::Error(error)) => return Err(error),
                _ => return Ok(END),
            }
        }
        file.used += 1;
        file.position += 1;
        Ok(file.chunk[file.used - 1].into())
    }

    fn write_byte(
        &mut self,
        slot: usize,
        value: u16,
        folder: &mut Folder,
        question: Question,
    ) -> Result<(), DiskError> {
        if value == END {
            return self.files[slot].take().map_or(Ok(()), |_| attempt(question, || folder.close(slot)));
        }
        let file = self.files[slot].as_ref().filter(|file| file.opening.mode == Mode::Output);
        let file = file.ok_or(DiskError::Failed)?;
        attempt(question, || folder.write(&file.opening, value as u8))
    }
}

/// Has the host do something. The journal needs to hold only failures.
fn attempt(question: Question, action: impl FnOnce() -> Result<(), DiskError>) -> Result<(), DiskError> {
    match question.ask(|| action().err().map(Reply::Error)) {
        Some(Reply::Error(error)) => Err(error),
        _ => Ok(()),
    }
}

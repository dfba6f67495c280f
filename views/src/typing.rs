//! Standard input as key presses.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use hack_assembler::Board;
use hack_emulator::key;
pub use hack_emulator::key::of_byte as byte_key;

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
const ESCAPE: u8 = 0x1B;

/// What a terminal sends after [`ESCAPE`] for the editing keys.
const SEQUENCES: [(&[u8], u16); 7] = [
    (b"[A", key::UP),
    (b"[B", key::DOWN),
    (b"[C", key::RIGHT),
    (b"[D", key::LEFT),
    (b"[H", key::HOME),
    (b"[F", key::END),
    (b"[3~", key::DELETE),
];

/// Keys from standard input, which a thread reads so that the machine can run meanwhile.
pub struct Typist {
    /// `None` once the input has ended.
    chunks: Option<Receiver<io::Result<Vec<u8>>>>,
    keys: VecDeque<u16>,
    board: Board,
    last_byte: Option<u8>,
}

impl Typist {
    /// Types `first`, and then standard input if `reads_input`.
    pub fn new(board: Board, first: &str, reads_input: bool) -> Self {
        let keys = first.bytes().map(byte_key).collect();
        Typist { chunks: reads_input.then(read_in_background), keys, board, last_byte: None }
    }

    /// The next key, if one comes within `patience`.
    pub fn next_key(&mut self, patience: Duration) -> io::Result<Option<u16>> {
        while let Some(chunks) = self.chunks.as_ref().filter(|_| self.keys.is_empty()) {
            match chunks.recv_timeout(patience) {
                Ok(chunk) => self.decode(&chunk?),
                Err(RecvTimeoutError::Timeout) => break,
                Err(RecvTimeoutError::Disconnected) => self.chunks = None,
            }
        }
        Ok(self.keys.pop_front())
    }

    pub fn has_ended(&self) -> bool {
        self.chunks.is_none() && self.keys.is_empty()
    }

    fn decode(&mut self, chunk: &[u8]) {
        let unmarked = chunk.strip_prefix(BYTE_ORDER_MARK).filter(|_| self.last_byte.is_none());
        let mut rest = unmarked.unwrap_or(chunk);
        while let [byte, after @ ..] = rest {
            rest = after;
            let key = match (self.last_byte.replace(*byte), *byte) {
                (Some(b'\r'), b'\n') => continue,
                (_, 0x80..) if !self.board.design().keyboard.is_terminal => continue,
                (_, 0x08 | 0x7F) => key::BACKSPACE,
                (_, ESCAPE) => match SEQUENCES.iter().find(|(sequence, _)| after.starts_with(sequence)) {
                    Some(&(sequence, key)) => {
                        rest = &after[sequence.len()..];
                        key
                    }
                    // Any other sequence is text, such as a colour in a string.
                    None if after.starts_with(b"[") => ESCAPE.into(),
                    None => key::ESCAPE,
                },
                (_, byte) => byte_key(byte),
            };
            self.keys.push_back(key);
        }
    }
}

fn read_in_background() -> Receiver<io::Result<Vec<u8>>> {
    // The channel is bounded, so endless input does not fill the host's memory.
    let (sender, receiver) = mpsc::sync_channel(1);
    thread::spawn(move || {
        let mut buffer = [0; 8192];
        loop {
            let chunk = match io::stdin().read(&mut buffer) {
                Ok(0) => break,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                result => result.map(|length| buffer[..length].to_vec()),
            };
            if sender.send(chunk).is_err() {
                break;
            }
        }
    });
    receiver
}

//! What a machine can reach outside itself: by default, nothing.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::time::Duration;

/// The numbers of the standard streams. Those of files follow.
pub const INPUT: usize = 0;
pub const OUTPUT: usize = 1;
pub const ERRORS: usize = 2;
const FIRST_FILE: usize = 3;

/// The files that a machine may use. What fails gives `None` or `false`, as Scheme is told no reason.
pub trait FileSystem: Send {
    /// A folder is no file to read.
    fn open(&self, path: &str) -> Option<Box<dyn Read + Send>>;
    fn create(&self, path: &str) -> Option<Box<dyn Write + Send>>;
    fn exists(&self, path: &str) -> bool;
    fn delete(&self, path: &str) -> bool;
}

enum Stream {
    Reader(BufReader<Box<dyn Read + Send>>),
    Writer(Box<dyn Write + Send>),
}

/// Streams, files and the process's surroundings.
#[derive(Default)]
pub struct System {
    pub files: Option<Box<dyn FileSystem>>,
    /// Gives the time since 1970. With none, it is always the start of that year.
    pub clock: Option<fn() -> Duration>,
    /// Waits, when every thread of the program sleeps. With none, the program keeps looking at the clock.
    pub sleep: Option<fn(Duration)>,
    /// Gives a built-in library's file, by its path, for `eval` to import.
    pub library_text: Option<fn(&str) -> Option<String>>,
    pub command_line: Vec<String>,
    /// Each is `NAME=value`.
    pub environment: Vec<String>,
    /// By number.
    streams: Vec<Option<Stream>>,
}

impl System {
    pub fn set_input(&mut self, input: impl Read + Send + 'static) {
        self.install(INPUT, Stream::Reader(BufReader::new(Box::new(input))));
    }

    /// It is written a byte at a time, so it should have a buffer.
    pub fn set_output(&mut self, output: impl Write + Send + 'static) {
        self.install(OUTPUT, Stream::Writer(Box::new(output)));
    }

    /// Without this, the error stream is the output.
    pub fn set_errors(&mut self, errors: impl Write + Send + 'static) {
        self.install(ERRORS, Stream::Writer(Box::new(errors)));
    }

    fn install(&mut self, number: usize, stream: Stream) -> usize {
        if self.streams.len() <= number {
            self.streams.resize_with(number + 1, || None);
        }
        self.streams[number] = Some(stream);
        number
    }

    fn install_file(&mut self, stream: Stream) -> usize {
        let mut number = FIRST_FILE;
        while let Some(Some(_)) = self.streams.get(number) {
            number += 1;
        }
        self.install(number, stream)
    }

    pub(super) fn open_input(&mut self, path: &str) -> Option<usize> {
        let file = self.files.as_ref()?.open(path)?;
        Some(self.install_file(Stream::Reader(BufReader::new(file))))
    }

    pub(super) fn open_output(&mut self, path: &str) -> Option<usize> {
        let file = self.files.as_ref()?.create(path)?;
        Some(self.install_file(Stream::Writer(Box::new(BufWriter::new(file)))))
    }

    pub(super) fn exists(&self, path: &str) -> bool {
        self.files.as_ref().is_some_and(|files| files.exists(path))
    }

    pub(super) fn delete(&self, path: &str) -> bool {
        self.files.as_ref().is_some_and(|files| files.delete(path))
    }

    fn writer(&mut self, number: usize) -> io::Result<&mut Box<dyn Write + Send>> {
        let shared = number == ERRORS && !matches!(self.streams.get(ERRORS), Some(Some(_)));
        match self.streams.get_mut(if shared { OUTPUT } else { number }) {
            Some(Some(Stream::Writer(writer))) => Ok(writer),
            _ => Err(missing(number)),
        }
    }

    /// `None` at the end. A read that was interrupted is not tried again here.
    pub(super) fn read(&mut self, number: usize) -> io::Result<Option<u8>> {
        if number == INPUT && self.would_wait(INPUT) {
            // Show the prompt. A failure comes up again at the next write.
            let _ = self.flush(OUTPUT);
        }
        let Some(Some(Stream::Reader(reader))) = self.streams.get_mut(number) else {
            return Err(missing(number));
        };
        let byte = reader.fill_buf()?.first().copied();
        reader.consume(usize::from(byte.is_some()));
        Ok(byte)
    }

    /// The printable ASCII that comes next, as far as it has been read already.
    pub(super) fn take_printable(&mut self, number: usize) -> Vec<u8> {
        let Some(Some(Stream::Reader(reader))) = self.streams.get_mut(number) else { return Vec::new() };
        let length = reader.buffer().iter().take_while(|byte| matches!(byte, b' '..=b'~')).count();
        let run = reader.buffer()[..length].to_vec();
        reader.consume(length);
        run
    }

    pub(super) fn would_wait(&self, number: usize) -> bool {
        matches!(self.streams.get(number), Some(Some(Stream::Reader(reader))) if reader.buffer().is_empty())
    }

    #[inline(always)]
    pub(super) fn write(&mut self, number: usize, bytes: &[u8]) -> io::Result<()> {
        if number == ERRORS && matches!(self.streams.get(ERRORS), Some(Some(_))) {
            // The two often go to one terminal, and should arrive in order.
            self.flush(OUTPUT)?;
        }
        self.writer(number)?.write_all(bytes)
    }

    pub(super) fn flush(&mut self, number: usize) -> io::Result<()> {
        self.writer(number).map_or(Ok(()), |writer| writer.flush())
    }

    /// The standard streams stay open.
    pub(super) fn close(&mut self, number: usize) -> io::Result<()> {
        let flushed = self.flush(number);
        if let Some(stream) = self.streams.get_mut(number).filter(|_| number >= FIRST_FILE) {
            *stream = None;
        }
        flushed
    }

    /// Flushes every stream, and gives the first failure.
    pub fn flush_all(&mut self) -> io::Result<()> {
        (0..self.streams.len()).map(|number| self.flush(number)).fold(Ok(()), Result::and)
    }
}

/// Whether Scheme can still report a failure to write to this stream.
pub fn is_reportable(number: usize, error: &io::Error) -> bool {
    number >= FIRST_FILE || error.kind() == io::ErrorKind::NotConnected
}

fn missing(number: usize) -> io::Error {
    let message = if number < FIRST_FILE { "there is no console" } else { "the port is closed" };
    io::Error::new(io::ErrorKind::NotConnected, message)
}

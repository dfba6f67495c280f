//! The primitives that need more of the machine than its heap.

use std::io;
use std::sync::atomic::Ordering;
use std::time::Duration;

use super::array::kind_for;
use super::primitive::{Fault, Primitive};
use super::system::{self, ERRORS, INPUT, OUTPUT};
use super::word::Word;
use super::{Heap, Machine, Stop, flonum};

const MILLISECONDS_A_DAY: u128 = 24 * 60 * 60 * 1000;

/// A sleep is charged as work, so that a limit on steps ends it. A millisecond is 100 steps.
const ELEMENTS_A_MILLISECOND: usize = 100 * super::limits::ELEMENTS_A_STEP;

/// The most that is written in one step, so that Ctrl-C is heard.
const LONGEST_RUN: usize = 4096;

/// Why a service gave no result.
pub enum Refusal {
    BadArgument,
    /// Nothing has been done, as so many ribs do not fit before the next collection.
    NeedsRoom(usize),
    /// For the library to report as an error.
    Failed(io::Error),
    Stop(Stop),
}

/// For an argument that is not what a primitive can work on.
pub trait OrBadArgument<T> {
    fn or_bad_argument(self) -> Result<T, Refusal>;
}

impl<T> OrBadArgument<T> for Option<T> {
    #[inline(always)]
    fn or_bad_argument(self) -> Result<T, Refusal> {
        self.ok_or(Refusal::BadArgument)
    }
}

impl Machine {
    /// Any primitive's result, past the cases that need only the heap.
    #[inline(always)]
    pub(super) fn slower_case(
        &mut self,
        primitive: Primitive,
        arguments: [Word; 3],
    ) -> Result<Word, Refusal> {
        if primitive.is_bulk() {
            self.array_service(primitive, arguments)
        } else if primitive.is_service() {
            self.service(primitive, arguments)
        } else if let Some(value) = flonum::operate(&mut self.heap, primitive, arguments) {
            Ok(value)
        } else {
            self.integer_operation(primitive, arguments[0], arguments[1])
        }
    }

    fn service(&mut self, primitive: Primitive, [a, b, c]: [Word; 3]) -> Result<Word, Refusal> {
        let count = |word: Word| word.as_count().or_bad_argument();
        let handle =
            |number: Option<usize>| number.map_or(Word::FALSE, |number| Word::integer(number as i32));
        if primitive == Primitive::ProcedureName {
            let count = self.symbols.all().len();
            self.charge(count)?;
        }
        let heap = &mut self.heap;
        Ok(match primitive {
            Primitive::ListLength => {
                let (pairs, end) = heap.walk(a);
                self.charge(pairs)?;
                if end == Word::NIL { Word::integer(pairs as i32) } else { Word::FALSE }
            }
            Primitive::PushAll => {
                let (pairs, mut rest) = (heap.walk(b).0, b);
                self.reserve(pairs)?;
                self.charge(pairs)?;
                let push = |tail, _| self.heap.pop(&mut rest).map(|element| self.heap.cons(element, tail));
                (0..pairs).try_fold(a, push).or_bad_argument()?
            }
            Primitive::DecimalString => {
                let size = count(a)?;
                let places = (0..=size.checked_ilog10().unwrap_or(0)).rev();
                let digits = places.map(|place| u32::from(b'0') + (size / 10_usize.pow(place) % 10) as u32);
                heap.packed_string(digits, kind_for(b))
            }
            Primitive::BignumBits => heap.bignum_bits(a).or_bad_argument()?,
            Primitive::IdentityHash => self.identities.hash(a),
            Primitive::Intern | Primitive::InternString => {
                let name = heap.string_codes(a).or_else(|| heap.codes(a)).or_bad_argument()?;
                self.reserve(name.len() + 2)?;
                self.charge(name.len())?;
                let kind = self.heap.header(self.heap.rib(a)[0]).map(|(_, kind)| kind);
                self.symbols.intern(&mut self.heap, name, kind)
            }
            Primitive::ProcedureName => {
                self.symbols.all().find(|&symbol| heap.rib(symbol)[0] == a).unwrap_or(Word::FALSE)
            }
            Primitive::Exit => {
                return Err(Refusal::Stop(Stop::Exited(a.as_integer().or_bad_argument()?)));
            }
            Primitive::StandardInput => handle(Some(INPUT)),
            Primitive::StandardOutput => handle(Some(OUTPUT)),
            Primitive::StandardError => handle(Some(ERRORS)),
            Primitive::OpenInput => handle(self.system.open_input(&path(heap, a)?)),
            Primitive::OpenOutput => handle(self.system.open_output(&path(heap, a)?)),
            Primitive::FileExists => Word::boolean(self.system.exists(&path(heap, a)?)),
            Primitive::DeleteFile => Word::boolean(self.system.delete(&path(heap, a)?)),
            Primitive::GetChar => self.read(INPUT)?.unwrap_or(Word::integer(-1)),
            Primitive::ReadByte => self.read(count(a)?)?.unwrap_or(Word::NIL),
            Primitive::PutChar => {
                written(OUTPUT, self.system.write(OUTPUT, &[a.value() as u8])).map(|_| a)?
            }
            Primitive::WriteByte => written(count(b)?, self.system.write(count(b)?, &[a.value() as u8]))?,
            Primitive::ReadAscii => {
                let run = self.system.take_printable(count(a)?);
                self.charge(run.len())?;
                self.heap.packed_string(run.into_iter().map(u32::from), kind_for(b))
            }
            Primitive::WriteAscii => {
                let (array, start) = heap.position(a).or_bad_argument()?;
                let indexes = (start as i32..).take(count(b)?.min(LONGEST_RUN)).map(Word::integer);
                let codes = indexes.map_while(|index| u8::try_from(heap.element(array, index)?.value()).ok());
                let run: Vec<u8> = codes.take_while(u8::is_ascii).collect();
                self.charge(run.len())?;
                written(count(c)?, self.system.write(count(c)?, &run))?;
                Word::integer(run.len() as i32)
            }
            Primitive::Flush => written(count(a)?, self.system.flush(count(a)?))?,
            Primitive::CloseInput | Primitive::CloseOutput => {
                written(count(a)?, self.system.close(count(a)?))?
            }
            Primitive::Clock => {
                let now = self.system.clock.map_or(0, |now| now().as_millis());
                let [day, time] = [now / MILLISECONDS_A_DAY, now % MILLISECONDS_A_DAY];
                heap.cons(Word::integer(day as i32), Word::integer(time as i32))
            }
            Primitive::Sleep => self.sleep(count(a)?)?,
            Primitive::CommandLine => byte_strings(heap, &self.system.command_line),
            Primitive::EnvironmentVariables => byte_strings(heap, &self.system.environment),
            Primitive::LibraryText => {
                let path = path(heap, a)?;
                let text = self.system.library_text.and_then(|fetch| fetch(&path));
                heap.string(text.ok_or(Refusal::BadArgument)?.chars().map(u32::from))
            }
            _ => return Err(Refusal::BadArgument),
        })
    }

    fn sleep(&mut self, milliseconds: usize) -> Result<Word, Refusal> {
        if let Some(sleep) = self.system.sleep {
            self.charge(milliseconds * ELEMENTS_A_MILLISECOND)?;
            sleep(Duration::from_millis(milliseconds as u64));
        }
        if self.interrupt.swap(false, Ordering::Relaxed) {
            return Err(Refusal::Stop(Stop::Fault(Fault::Interrupted)));
        }
        Ok(Word::FALSE)
    }

    fn read(&mut self, stream: usize) -> Result<Option<Word>, Refusal> {
        let waits = stream == INPUT && self.system.would_wait(INPUT);
        let byte = loop {
            match self.system.read(stream) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {
                    if self.interrupt.swap(false, Ordering::Relaxed) {
                        return Err(Refusal::Stop(Stop::Fault(Fault::Interrupted)));
                    }
                }
                outcome => break outcome.map_err(Refusal::Failed)?,
            }
        };
        if waits {
            // A reader that waits on through Ctrl-C must not have it stop what is typed next.
            self.interrupt.store(false, Ordering::Relaxed);
        }
        Ok(byte.map(|byte| Word::integer(byte.into())))
    }
}

fn written(stream: usize, outcome: io::Result<()>) -> Result<Word, Refusal> {
    match outcome {
        Ok(()) => Ok(Word::TRUE),
        Err(error) if system::is_reportable(stream, &error) => Err(Refusal::Failed(error)),
        Err(error) => Err(Refusal::Stop(Stop::Output(error))),
    }
}

/// The library has already turned a name into UTF-8.
fn path(heap: &Heap, name: Word) -> Result<String, Refusal> {
    let bytes: Vec<u8> = heap.string_codes(name).or_bad_argument()?.iter().map(|&code| code as u8).collect();
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn byte_strings(heap: &mut Heap, texts: &[String]) -> Word {
    let strings: Vec<Word> = texts.iter().map(|text| heap.string(text.bytes().map(u32::from))).collect();
    heap.list(strings, Word::NIL)
}

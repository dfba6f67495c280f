//! `.rom` files. docs/file-formats.md has the layout.

use crate::{Board, Image, Line, Origin, Source, Symbol, SymbolKind};

const MAGIC: &[u8; 8] = b"HACKROM\0";
const VERSION: u32 = 1;

const KINDS: [SymbolKind; 3] = [SymbolKind::Label, SymbolKind::Variable, SymbolKind::Constant];

/// What is wrong with a file, as the rest of a sentence that starts with its name.
#[derive(Debug, thiserror::Error)]
pub(super) enum Fault {
    #[error("is not a ROM image: it does not start with `HACKROM`")]
    Foreign,
    #[error("is a ROM image of version {0}, and this program reads version {VERSION}")]
    Version(u32),
    #[error("is cut short: it ends inside its header")]
    NoHeader,
    #[error("is cut short: it has {actual} of its {expected} bytes")]
    Truncated { actual: usize, expected: usize },
    #[error("is damaged: {0}")]
    Damaged(&'static str),
}

pub(super) fn write(image: &Image) -> Vec<u8> {
    let mut body = Writer(Vec::new());
    body.choice(&Board::ALL, image.board);
    body.list(image.words.iter(), |body, word| body.0.extend(word.to_le_bytes()));
    body.list(image.symbols.iter(), |body, symbol| {
        body.bytes(symbol.name.as_bytes());
        body.choice(&KINDS, symbol.kind);
        body.0.extend(symbol.value.to_le_bytes());
    });
    body.list(image.sources.iter(), |body, source| {
        body.bytes(source.name.as_bytes());
        body.bytes(source.text.as_bytes());
    });
    body.list(image.origins.iter(), |body, origin| {
        for line in [origin.line, origin.written] {
            body.number(line.file);
            body.number(line.number);
        }
        body.choice(&[false, true], origin.is_data);
    });
    body.list(image.attachments.iter(), |body, (name, data)| {
        body.bytes(name.as_bytes());
        body.bytes(data);
    });
    let header = [VERSION, body.0.len() as u32, crc32fast::hash(&body.0)].map(u32::to_le_bytes);
    [MAGIC, header.as_flattened(), &body.0].concat()
}

pub(super) fn read(bytes: &[u8]) -> Result<Image, Fault> {
    let image = Reader(checked_body(bytes)?).image().ok_or(Fault::Damaged("its contents cannot be read"))?;
    if image.words.len() > image.board.rom_capacity() {
        return Err(Fault::Damaged("it has more words than the ROM holds"));
    }
    let has_files =
        |origin: &Origin| (origin.line.file.max(origin.written.file) as usize) < image.sources.len();
    if ![0, image.words.len()].contains(&image.origins.len()) || !image.origins.iter().all(has_files) {
        return Err(Fault::Damaged("its source lines do not match its words"));
    }
    Ok(image)
}

fn checked_body(bytes: &[u8]) -> Result<&[u8], Fault> {
    let unmarked = if MAGIC.starts_with(bytes) { Fault::NoHeader } else { Fault::Foreign };
    let mut reader = Reader(bytes.strip_prefix(MAGIC).ok_or(unmarked)?);
    let mut field = || reader.array().map(u32::from_le_bytes).ok_or(Fault::NoHeader);
    match field()? {
        VERSION => {}
        other => return Err(Fault::Version(other)),
    }
    let (length, checksum, body) = (field()? as usize, field()?, reader.0);
    if body.len() < length {
        Err(Fault::Truncated {
            actual: bytes.len(),
            expected: bytes.len().saturating_add(length - body.len()),
        })
    } else if body.len() > length {
        Err(Fault::Damaged("there are bytes after its end"))
    } else if crc32fast::hash(body) != checksum {
        Err(Fault::Damaged("its checksum is wrong"))
    } else {
        Ok(body)
    }
}

struct Writer(Vec<u8>);

impl Writer {
    /// LEB128: seven bits a byte, lowest first, with the top bit set in all but the last.
    fn number(&mut self, mut value: u32) {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
    }

    fn choice<T: PartialEq>(&mut self, choices: &[T], chosen: T) {
        self.number(choices.iter().position(|choice| *choice == chosen).expect("the list is complete") as u32);
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.number(bytes.len() as u32);
        self.0.extend(bytes);
    }

    fn list<T>(&mut self, items: impl ExactSizeIterator<Item = T>, write: impl Fn(&mut Self, T)) {
        self.number(items.len() as u32);
        items.for_each(|item| write(self, item));
    }
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn image(&mut self) -> Option<Image> {
        let image = Image {
            board: self.choice(&Board::ALL)?,
            words: self.list(|body| body.array().map(u16::from_le_bytes))?,
            symbols: self.list(|body| {
                Some(Symbol {
                    name: body.text()?,
                    kind: body.choice(&KINDS)?,
                    value: i64::from_le_bytes(body.array()?),
                })
            })?,
            sources: self.list(|body| Some(Source { name: body.text()?, text: body.text()? }))?,
            origins: self.list(|body| {
                Some(Origin {
                    line: body.line()?,
                    written: body.line()?,
                    is_data: body.choice(&[false, true])?,
                })
            })?,
            attachments: self.list(|body| Some((body.text()?, body.bytes()?)))?,
        };
        self.0.is_empty().then_some(image)
    }

    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.0.split_off(..N)?.try_into().ok()
    }

    fn number(&mut self) -> Option<u32> {
        let mut value = 0u64;
        for shift in (0..u32::BITS).step_by(7) {
            let byte = *self.0.split_off_first()?;
            value |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return value.try_into().ok();
            }
        }
        None
    }

    fn choice<T: Copy>(&mut self, choices: &[T]) -> Option<T> {
        choices.get(self.number()? as usize).copied()
    }

    fn line(&mut self) -> Option<Line> {
        Some(Line { file: self.number()?, number: self.number()? })
    }

    fn bytes(&mut self) -> Option<Vec<u8>> {
        let length = self.number()? as usize;
        self.0.split_off(..length).map(<[u8]>::to_vec)
    }

    fn text(&mut self) -> Option<String> {
        String::from_utf8(self.bytes()?).ok()
    }

    fn list<T, List: FromIterator<T>>(&mut self, read: impl Fn(&mut Self) -> Option<T>) -> Option<List> {
        (0..self.number()?).map(|_| read(self)).collect()
    }
}

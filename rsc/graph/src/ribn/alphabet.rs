//! How codes are written in a host's source.

/// The character, or the byte, for each code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet {
    characters: Vec<u8>,
    /// What each code means inside the symbol table.
    name_characters: Vec<u8>,
}

impl Alphabet {
    fn plain(characters: Vec<u8>) -> Self {
        Self { name_characters: characters.clone(), characters }
    }

    /// Code c is ASCII 35 + c, but `!` stands in for the backslash.
    pub fn base_92() -> Self {
        Self::plain(
            (b'#'..=b'~').map(|character| if character == b'\\' { b'!' } else { character }).collect(),
        )
    }

    /// A code is the byte itself.
    pub fn bytes() -> Self {
        Self::plain((0..=u8::MAX).collect())
    }

    /// Printable ASCII without the three `excluded` characters.
    ///
    /// A host may read names from such a text as they stand, or turn them back into codes first and read those as
    /// base 92. The RIBN that its source comes with, `sample`, shows which by the way its symbol table ends.
    pub fn writable_ascii(excluded: &str, sample: &str) -> Option<Self> {
        let characters: Vec<u8> =
            (b' '..=b'~').filter(|&character| !excluded.contains(char::from(character))).collect();
        let standard = Self::base_92();
        if characters.len() != standard.len() {
            return None;
        }
        let coded_end = characters[usize::from(standard.name_code(b';')?)];
        let end = sample.bytes().skip(1).find(|&character| character == b';' || character == coded_end);
        let names_are_coded =
            end == Some(coded_end) || !characters.contains(&b';') || !characters.contains(&b',');
        Some(if names_are_coded { Self { characters, ..standard } } else { Self::plain(characters) })
    }

    #[allow(clippy::len_without_is_empty, reason = "no alphabet is empty")]
    pub fn len(&self) -> usize {
        self.characters.len()
    }

    /// Appended input can go past the end of a base-92 alphabet.
    pub fn character(&self, code: u8) -> char {
        let beyond = || char::from_u32(u32::from(b'#') + u32::from(code)).unwrap_or_default();
        self.characters.get(usize::from(code)).map_or_else(beyond, |&character| char::from(character))
    }

    /// The reverse of [`Self::character`], in base 92.
    pub(super) fn code(&self, character: char) -> Option<u8> {
        let shifted = u32::from(if character == '!' { '\\' } else { character }).checked_sub(b'#'.into())?;
        u8::try_from(shifted).ok().filter(|&code| self.character(code) == character)
    }

    /// Whether the symbol table can hold the name.
    pub fn can_spell(&self, name: &str) -> bool {
        name.bytes().all(|byte| {
            byte.is_ascii_graphic() && !b",;\"\\".contains(&byte) && self.name_code(byte).is_some()
        })
    }

    pub(super) fn name_code(&self, character: u8) -> Option<u8> {
        self.name_characters.iter().position(|&known| known == character).map(|code| code as u8)
    }
}

//! The parts of the machine that a script can name, and the numbers that it can write.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Variable {
    A,
    D,
    Pc,
    Time,
    Ram(u16),
    Rom(u16),
}

impl Variable {
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let name = text.replace(' ', "").to_ascii_uppercase();
        let index = |memory: &str| {
            let index = name.strip_prefix(memory)?.strip_prefix('[')?.strip_suffix(']')?;
            Some(index.parse().map_err(|_| format!("`{index}` is not an address")))
        };
        match &*name {
            "A" => Ok(Variable::A),
            "D" => Ok(Variable::D),
            "PC" => Ok(Variable::Pc),
            "TIME" => Ok(Variable::Time),
            _ if let Some(address) = index("RAM") => address.map(Variable::Ram),
            _ if let Some(address) = index("ROM") => address.map(Variable::Rom),
            _ => Err(format!("there is no variable `{text}`: there are A, D, PC, RAM[n], ROM[n] and time")),
        }
    }

    /// A number as this variable would hold it: all but the time are signed words, in which 65535 is -1.
    pub(super) fn hold(self, number: i64) -> Result<i64, String> {
        match self {
            Variable::Time => Ok(number),
            _ if (-0x8000..=0xFFFF).contains(&number) => Ok((number as i16).into()),
            _ => Err(format!("{number} does not fit in 16 bits")),
        }
    }
}

// number = decimal | "%D" decimal | "%X" hexadecimal | "%B" binary
pub(super) fn parse_number(text: &str) -> Result<i64, String> {
    let (radix, digits) = match text.get(..2) {
        Some("%B" | "%b") => (2, &text[2..]),
        Some("%X" | "%x") => (16, &text[2..]),
        Some("%D" | "%d") => (10, &text[2..]),
        _ => (10, text),
    };
    i64::from_str_radix(digits, radix)
        .map_err(|_| format!("`{text}` is not a number, such as -7, %XFFF9 or %B101"))
}

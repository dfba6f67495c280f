//! The parts of the machine that a script can name, and the numbers that it can write.

use crate::{Cpu, Machine};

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

    /// `time` is the count of `ticktock`s since the last `load`.
    pub(super) fn get(self, machine: &Machine, time: u64) -> Result<i64, String> {
        let cpu = machine.cpu();
        let word = match self {
            Variable::Time => return Ok(time as i64),
            Variable::A => cpu.a,
            Variable::D => cpu.d,
            Variable::Pc => cpu.pc,
            Variable::Ram(address) => machine.read(address).ok_or_else(|| no_ram(address))?,
            Variable::Rom(address @ ..0x8000) => machine.fetch(address),
            Variable::Rom(address) => return Err(no_rom(address)),
        };
        Ok((word as i16).into())
    }

    pub(super) fn set(self, machine: &mut Machine, value: i64) -> Result<(), String> {
        let (cpu, word) = (machine.cpu(), value as u16);
        match self {
            Variable::A => machine.set_cpu(Cpu { a: word, ..cpu }),
            Variable::D => machine.set_cpu(Cpu { d: word, ..cpu }),
            Variable::Pc if value < 0 => return Err("the PC's range is 0 to 32767".to_owned()),
            Variable::Pc => machine.set_cpu(Cpu { pc: word, ..cpu }),
            Variable::Ram(address) => machine.write(address, word).map_err(|_| no_ram(address))?,
            Variable::Rom(address) => machine.write_rom(address, word).map_err(|_| no_rom(address))?,
            Variable::Time => unreachable!("the parser refuses to set the time"),
        }
        Ok(())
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

fn no_ram(address: u16) -> String {
    format!("there is no RAM[{address}]: memory ends at 24576, the keyboard")
}

fn no_rom(address: u16) -> String {
    format!("there is no ROM[{address}]")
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

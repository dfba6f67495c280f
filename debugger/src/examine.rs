//! The commands that show and change registers and memory.

use anyhow::{Context, bail};
use hack_assembler::Instruction;
use hack_emulator::{Cpu, Machine};

use crate::commands::Call;
use crate::expression::{Expression, Names, as_word, read};
use crate::{Debugger, listing, scheme};

const WORDS_SHOWN: usize = 8;

pub fn registers(debugger: &mut Debugger, _: Call) -> anyhow::Result<String> {
    Ok(register_line(debugger.machine()))
}

pub fn register_line(machine: &Machine) -> String {
    let Cpu { a, d, pc } = machine.cpu();
    format!("PC={pc} A={} D={} cycles={}", a as i16, d as i16, machine.cycles())
}

pub fn print(debugger: &mut Debugger, call: Call) -> anyhow::Result<String> {
    Ok(format!("{} = {}", call.arguments, value(debugger, call.arguments, call.format)?))
}

/// An expression or a Scheme variable, in a format.
pub fn value(debugger: &Debugger, text: &str, format: &str) -> anyhow::Result<String> {
    if let Some(value) = scheme::variable(debugger, text)?.filter(|_| matches!(format, "" | "v")) {
        return Ok(value);
    }
    let target = &debugger.target;
    let value = Expression::parse(text, Names::Contents, target)?.value(debugger.machine(), target)?;
    match (format, as_word(value)) {
        ("" | "d", _) => Ok(value.to_string()),
        (format, Some(word)) => formatted(debugger, word, format),
        (_, None) => bail!("{value} does not fit in 16 bits"),
    }
}

/// `RAM[256]` means that word, and `*256` the one that it points to.
pub fn address(debugger: &Debugger, text: &str) -> anyhow::Result<u16> {
    let (target, machine) = (&debugger.target, debugger.machine());
    match Expression::parse(text, Names::Addresses, target)? {
        Expression::Ram(address) | Expression::Rom(address)
            if text.trim_end().ends_with(']') && !text.starts_with('*') =>
        {
            address.word(machine, target)
        }
        address => address.word(machine, target),
    }
}

/// A word in one of the formats of `print`.
pub fn formatted(debugger: &Debugger, word: u16, format: &str) -> anyhow::Result<String> {
    Ok(match format {
        "" | "d" => (word as i16).to_string(),
        "u" => word.to_string(),
        "x" => format!("{word:#06X}"),
        "t" | "b" => format!("{word:016b}"),
        "c" => {
            let bytes = &word.to_le_bytes()[..if word > 0xFF { 2 } else { 1 }];
            format!("'{}'", bytes.escape_ascii())
        }
        "i" => Instruction(word).to_string(),
        "v" => scheme::show(debugger.machine(), debugger.target.inspector()?, word),
        _ => bail!("there is no format `{format}`: there are d, u, x, t, c, i and v"),
    })
}

/// `x/4x 256`, `x 256 4` and `x 256..259` all show four words.
pub fn words(debugger: &mut Debugger, call: Call) -> anyhow::Result<String> {
    let (target, machine) = (&*debugger.target, debugger.machine());
    let address = |text: &str| address(debugger, text);
    let (count, format) =
        call.format.split_at(call.format.find(|c: char| !c.is_ascii_digit()).unwrap_or(call.format.len()));
    let parse_count =
        |text: &str| text.parse::<usize>().ok().with_context(|| format!("`{text}` is not a count"));
    let (first, count) =
        match (address(call.arguments), call.arguments.split_once(".."), call.arguments.rsplit_once(' ')) {
            (Ok(first), ..) => (first, if count.is_empty() { WORDS_SHOWN } else { parse_count(count)? }),
            (Err(_), Some((first, last)), _) => {
                let (first, last) = (address(first)?, address(last)?);
                (first, usize::from(last.checked_sub(first).context("the range runs backwards")?) + 1)
            }
            (Err(_), None, Some((first, count))) => (address(first)?, parse_count(count)?),
            (Err(error), None, None) => return Err(error),
        };
    if format == "i" || call.arguments.starts_with("ROM[") {
        return Ok(listing::join(listing::code_rows(debugger, first).take(count)));
    }
    read(machine, first)?;
    let existing =
        (first..=u16::MAX).take(count).map_while(|address| Some((address, machine.read(address)?)));
    let lines = existing.map(|(address, word)| {
        Ok(format!("{}: {}", target.word_name(address), formatted(debugger, word, format)?))
    });
    let text = lines.collect::<anyhow::Result<Vec<_>>>()?.join("\n");
    debugger.examined = first;
    Ok(text)
}

pub fn screen(debugger: &mut Debugger, call: Call) -> anyhow::Result<String> {
    let machine = debugger.machine();
    let text = if machine.board().design().screen.has_characters || machine.console().is_some() {
        machine.screen().text()
    } else {
        call.host.draw_screen(machine).iter().flat_map(|row| [row.trim_end(), "\n"]).collect()
    };
    Ok(if text.trim().is_empty() { "The screen is blank.".to_owned() } else { text.trim_end().to_owned() })
}

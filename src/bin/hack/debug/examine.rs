//! The commands that show and change registers and memory.

use anyhow::{Context, bail, ensure};
use hack_assembler::{Board, Instruction};
use hack_emulator::{Cpu, Machine};

use super::commands::{Answer, Call};
use super::expression::{Expression, Names, as_word, read};
use super::{Debugger, listing, scheme};
use crate::display::text_screen;

const WORDS_SHOWN: usize = 8;

pub fn registers(debugger: &mut Debugger, _: Call) -> Answer {
    Ok(register_line(debugger.machine()))
}

pub fn register_line(machine: &Machine) -> String {
    let Cpu { a, d, pc } = machine.cpu();
    format!("PC={pc} A={} D={} cycles={}", a as i16, d as i16, machine.cycles())
}

pub fn print(debugger: &mut Debugger, call: Call) -> Answer {
    let (text, subject) = (call.arguments, debugger.subject);
    if let Some(value) = scheme::variable(debugger, text)?.filter(|_| matches!(call.format, "" | "v")) {
        return Ok(format!("{text} = {value}"));
    }
    let value = Expression::parse(text, Names::Contents, subject)?.value(debugger.machine(), subject)?;
    let shown = match (call.format, as_word(value)) {
        ("" | "d", _) => value.to_string(),
        (format, Some(word)) => formatted(debugger, word, format)?,
        (_, None) => bail!("{value} does not fit in 16 bits"),
    };
    Ok(format!("{text} = {shown}"))
}

fn formatted(debugger: &Debugger, word: u16, format: &str) -> Answer {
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
        "v" => scheme::show(debugger.machine(), debugger.subject.inspector()?, word),
        _ => bail!("there is no format `{format}`: there are d, u, x, t, c, i and v"),
    })
}

/// `x/4x 256`, `x 256 4` and `x 256..259` all show four words.
pub fn words(debugger: &mut Debugger, call: Call) -> Answer {
    let (subject, machine) = (debugger.subject, debugger.machine());
    let address = |text: &str| match Expression::parse(text, Names::Addresses, subject)? {
        // `x RAM[256]` means that word, and `x *256` the one that it points to.
        Expression::Ram(address) | Expression::Rom(address)
            if text.trim_end().ends_with(']') && !text.starts_with('*') =>
        {
            address.word(machine, subject)
        }
        address => address.word(machine, subject),
    };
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
        Ok(format!("{}: {}", subject.word_name(address), formatted(debugger, word, format)?))
    });
    let text = lines.collect::<anyhow::Result<Vec<_>>>()?.join("\n");
    debugger.examined = first;
    Ok(text)
}

pub fn set(debugger: &mut Debugger, call: Call) -> Answer {
    let arguments = call.arguments.strip_prefix("var ").unwrap_or(call.arguments);
    let (target, value) =
        arguments.split_once('=').or_else(|| arguments.split_once(' ')).context("usage: set WORD = VALUE")?;
    let (subject, machine) = (debugger.subject, debugger.machine());
    let word = Expression::parse(value, Names::Contents, subject)?.word(machine, subject)?;
    let address = |address: &Expression| address.word(machine, subject);
    let mut cpu = machine.cpu();
    let (mut ram, mut rom) = (None, None);
    match Expression::parse(target, Names::Contents, subject)? {
        Expression::A => cpu.a = word,
        Expression::D => cpu.d = word,
        Expression::Pc => {
            ensure!(word < 0x8000 || machine.board() == Board::Flat, "the PC's range is 0 to 32767");
            cpu.pc = word;
        }
        Expression::Ram(place) => ram = Some(address(&place)?),
        Expression::Rom(place) => rom = Some(address(&place)?),
        place @ Expression::Number(_)
            if target.trim().starts_with(|c: char| c.is_ascii_digit()) || target.contains("SCREEN") =>
        {
            ram = Some(address(&place)?)
        }
        _ => bail!("`{}` is not a register or a word of memory", target.trim()),
    }
    let machine = debugger.timeline.machine_mut();
    match (ram, rom) {
        (Some(address), _) => machine.write(address, word)?,
        (_, Some(address)) => machine.write_rom(address, word)?,
        _ => machine.set_cpu(cpu),
    }
    Ok(String::new())
}

pub fn screen(debugger: &mut Debugger, _: Call) -> Answer {
    let machine = debugger.machine();
    let text = match machine.board() {
        Board::Flat => machine.screen().text(),
        Board::Classic => {
            text_screen::fit(machine, 64, 16).iter().flat_map(|row| [row.trim_end(), "\n"]).collect()
        }
    };
    Ok(if text.trim().is_empty() { "The screen is blank.".to_owned() } else { text.trim_end().to_owned() })
}

//! `set`.

use anyhow::{Context, anyhow, bail, ensure};

use crate::commands::Call;
use crate::expression::{Expression, Names};
use crate::{Debugger, listing};

const LARGEST_CONSTANT: i64 = 0x7FFF;

pub fn set(debugger: &mut Debugger, call: Call) -> anyhow::Result<String> {
    let arguments = call.arguments.strip_prefix("var ").unwrap_or(call.arguments);
    let (name, value) = split(arguments).context("usage: set WORD = VALUE")?;
    let (target, machine) = (&*debugger.target, debugger.machine());
    let place = Expression::parse(name, Names::Contents, target)?;
    let is_register = matches!(place, Expression::A | Expression::D | Expression::Pc);
    let word = if is_instruction(value) && !is_register {
        assemble(debugger, value)?
    } else {
        Expression::parse(value, Names::Contents, target)?.word(machine, target)?
    };
    let mut cpu = machine.cpu();
    let (mut ram, mut rom) = (None, None);
    match place {
        Expression::A => cpu.a = word,
        Expression::D => cpu.d = word,
        Expression::Pc => {
            ensure!(
                word < 0x8000 || machine.board().design().has_one_address_space,
                "the PC's range is 0 to 32767"
            );
            cpu.pc = word;
        }
        Expression::Ram(address) => ram = Some(address.word(machine, target)?),
        Expression::Rom(address) => rom = Some(address.word(machine, target)?),
        Expression::Number(_)
            if name.starts_with(|c: char| c.is_ascii_digit()) || name.contains("SCREEN") =>
        {
            ram = Some(place.word(machine, target)?)
        }
        _ => bail!("`{name}` is not a register or a word of memory"),
    }
    let machine = debugger.timeline.machine_mut();
    match (ram, rom) {
        (Some(address), _) => machine.write(address, word)?,
        (_, Some(address)) => {
            machine.write_rom(address, word)?;
            debugger.next_listing = None;
            return Ok(listing::join(listing::code_rows(debugger, address).take(1)));
        }
        _ => machine.set_cpu(cpu),
    }
    Ok(String::new())
}

/// The word's name and its value. A space will do for the `=`, though an instruction has one of its own.
fn split(arguments: &str) -> Option<(&str, &str)> {
    let is_destination = |text: &str| text.trim().chars().all(|letter| "AMD".contains(letter));
    let has_value = |name: &str| {
        name.rsplit_once(' ').is_some_and(|(name, last)| {
            !last.is_empty()
                && is_destination(last)
                && name.trim_end().ends_with(|c: char| c == ']' || c.is_alphanumeric())
        })
    };
    let (name, value) = match arguments.split_once('=') {
        Some((name, _)) if has_value(name.trim_end()) => arguments.split_at(name.trim_end().rfind(' ')?),
        parts => parts
            .or_else(|| arguments.split_at_checked(arguments.find("] ")? + 1))
            .or_else(|| arguments.split_once(' '))?,
    };
    Some((name.trim(), value.trim()))
}

/// `@sum`, `D=M` and `0;JMP` are instructions, where `5` and `D == M` are expressions.
fn is_instruction(value: &str) -> bool {
    let is_assignment = value
        .split_once('=')
        .is_some_and(|(before, after)| !before.ends_with(['<', '>', '!', '\'']) && !after.starts_with('='));
    let is_jump = value.contains([';', ',']) && !value.contains('\'');
    value.starts_with('@') || is_assignment || is_jump
}

fn assemble(debugger: &Debugger, text: &str) -> anyhow::Result<u16> {
    let target = &debugger.target;
    if let Some(operand) = text.strip_prefix('@') {
        let operand = operand.split("//").next().unwrap_or_default().trim();
        let expression = Expression::parse(operand, Names::Addresses, target)?;
        ensure!(expression.is_constant(), "`{operand}` is not a number or a symbol of the program");
        let value = expression.value(debugger.machine(), target)?;
        ensure!((0..=LARGEST_CONSTANT).contains(&value), "`@` takes 0 to {LARGEST_CONSTANT}, not {value}");
        return Ok(value as u16);
    }
    let assembly = hack_assembler::assemble("set", text).map_err(|error| {
        let first = error.diagnostics.iter().find(|diagnostic| diagnostic.is_error());
        anyhow!("`{text}` is not an instruction: {}", first.map_or("", |first| first.message()))
    })?;
    match assembly.image.words[..] {
        [word] => Ok(word),
        ref words => bail!("`{text}` is {} instructions, and a word holds one", words.len()),
    }
}

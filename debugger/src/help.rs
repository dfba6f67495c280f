//! `help`. All of it fits a terminal of 80×24, so that commands which belong together share a line.

use crate::Debugger;
use crate::commands::{Call, find};

const OVERVIEW: &[(&[&str], &str)] = &[
    (&["step", "back"], "Run or undo N instructions"),
    (&["next"], "Run to another source line"),
    (&["continue", "reverse-continue"], "Run on, or back, to the next stop"),
    (&["break"], "Stop at a label, address or file:line"),
    (&["watch"], "Stop when a word changes"),
    (&["rwatch"], "Stop when a word is read"),
    (&["info", "delete"], "List or remove those stops"),
    (&["print", "regs"], "Show a value, or the registers"),
    (&["display", "undisplay"], "Show a value at every stop, or no more"),
    (&["x", "memory"], "Show words; move the two memory panes"),
    (&["set"], "Change a register, word or instruction"),
    (&["list", "screen"], "Show the source, or the screen"),
    (&["stack", "backtrace"], "Show the stack, or the calls on it"),
    (&["type"], "Queue keys; \\n is Enter"),
    (&["rib", "reverse-rib", "heap"], "Scheme: step the VM; count its ribs"),
    (&["reset", "reload"], "Start again; read the edited files too"),
    (&["help", "quit"], "Say more about a command; leave"),
];

const NOTES: &str = "\
Short forms: s step, rs back, n next, c continue, rc reverse-continue, b break.
Values have C's operators, A, D, M, PC, cycles, RAM[n], ROM[n] and your names.
Formats: d signed, u unsigned, x hex, t binary, c char, i instruction, v Scheme.";

pub fn help(_: &mut Debugger, call: Call) -> anyhow::Result<String> {
    if !call.arguments.is_empty() {
        return Ok(find(call.arguments)?.explain());
    }
    let mut text = String::new();
    for (names, summary) in OVERVIEW {
        let usages = names.iter().map(|name| Ok(find(name)?.usage())).collect::<anyhow::Result<Vec<_>>>()?;
        text += &format!("{:<41} {summary}\n", usages.join(", "));
    }
    Ok(text + NOTES)
}

#[cfg(test)]
mod tests {
    use super::super::commands::COMMANDS;
    use super::*;

    #[test]
    fn the_overview_has_every_command() {
        for command in COMMANDS {
            assert!(OVERVIEW.iter().any(|row| row.0.contains(&command.names[0])), "{}", command.names[0]);
        }
    }
}

//! What is worked out anew at every stop: the expressions of `display`, and where the second memory pane starts.

use anyhow::Context;

use crate::answer::Displayed;
use crate::commands::Call;
use crate::expression::read;
use crate::{Answer, Debugger, examine};

/// They are kept as text, so that they mean the same after a `reload` has moved the variables.
#[derive(Default)]
pub struct Displays {
    /// Each one's number, format and expression.
    all: Vec<(usize, String, String)>,
    made: usize,
    memory: Option<String>,
}

pub fn display(debugger: &mut Debugger, call: Call) -> anyhow::Result<Answer> {
    if call.arguments.is_empty() {
        return Ok(Answer::Displays(debugger.displayed()));
    }
    // A Scheme variable may be one of a call that is still to come.
    let value = match examine::value(debugger, call.arguments, call.format) {
        Err(error) if debugger.target.scheme.is_none() => return Err(error),
        value => value,
    };
    let (displays, text) = (&mut debugger.displays, call.arguments.to_owned());
    displays.made += 1;
    displays.all.push((displays.made, call.format.to_owned(), text.clone()));
    Ok(Answer::Displays(vec![Displayed { number: displays.made, text, value }]))
}

pub fn undisplay(debugger: &mut Debugger, call: Call) -> anyhow::Result<String> {
    call.remove_numbered(&mut debugger.displays.all, |display| display.0, "display")
}

pub fn memory(debugger: &mut Debugger, call: Call) -> anyhow::Result<String> {
    if call.arguments.is_empty() {
        debugger.displays.memory = None;
        return Ok("The second memory pane follows the last change.".to_owned());
    }
    let first = examine::address(debugger, call.arguments)?;
    read(debugger.machine(), first).context("the pane cannot start there")?;
    debugger.displays.memory = Some(call.arguments.to_owned());
    Ok(format!("The second memory pane starts at {}.", debugger.target.word_name(first)))
}

impl Debugger {
    pub(super) fn displayed(&self) -> Vec<Displayed> {
        let displayed = |(number, format, text): &(usize, String, String)| Displayed {
            number: *number,
            text: text.clone(),
            value: examine::value(self, text, format),
        };
        self.displays.all.iter().map(displayed).collect()
    }

    /// The expression that `memory` was given, and its address now if it has one.
    pub fn chosen_memory(&self) -> Option<(&str, Option<u16>)> {
        self.displays.memory.as_deref().map(|text| (text, examine::address(self, text).ok()))
    }
}

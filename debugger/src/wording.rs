//! Answers as lines of English.

use hack_emulator::script::{Failure, Note, Outcome};

use crate::answer::{Answer, Arrival, Cause, Displayed, Hit, Reason};
use crate::frames::{Frame, POINTERS, Role};
use crate::target::Target;

impl Answer {
    pub fn text(&self, target: &Target) -> String {
        match self {
            Answer::Text(text) => text.clone(),
            Answer::Note(Note::Text(text)) => format!("The script says: {text}"),
            Answer::Note(Note::Warning(warning)) => warning.to_string(),
            Answer::Hits(hits) => lines(hits.iter().map(|hit| hit.text(target))),
            Answer::Arrival(Arrival { reason, position, displays }) => {
                let reason = reason.iter().map(|reason| reason.text(target));
                lines(reason.chain([position.clone()]).chain(displays.iter().map(Displayed::text)))
            }
            Answer::Displays(displays) if displays.is_empty() => "Nothing is displayed.".to_owned(),
            Answer::Displays(displays) => lines(displays.iter().map(Displayed::text)),
            Answer::Backtrace { frames, count } => {
                first_of(frames.iter().enumerate().map(|(depth, frame)| frame.text(depth, target)), *count)
            }
            Answer::Stack { pointers, frames, count } => {
                let pointers =
                    POINTERS.iter().zip(pointers).map(|(name, &word)| format!("{name}={}", word as i16));
                let words = frames.iter().enumerate().flat_map(|(depth, frame)| {
                    let mut heading = frame.function.as_ref().map(|name| format!("#{depth} {name}\n"));
                    let words = frame.words(target);
                    words.map(move |word| heading.take().unwrap_or_default() + &word.1)
                });
                let words: Vec<_> = words.collect();
                let words = if words.is_empty() { vec!["The stack is empty.".to_owned()] } else { words };
                format!("{}\n{}", pointers.collect::<Vec<_>>().join(" "), first_of(words.into_iter(), *count))
            }
        }
    }
}

fn lines(lines: impl Iterator<Item = String>) -> String {
    lines.collect::<Vec<_>>().join("\n")
}

/// No more than `count` of the lines, and then how many there are left.
pub fn first_of(all: impl ExactSizeIterator<Item = String>, count: u64) -> String {
    let left_out = (all.len() as u64).saturating_sub(count);
    let rest = (left_out > 0).then(|| format!("... and {left_out} more"));
    lines(all.take(count.try_into().unwrap_or(usize::MAX)).chain(rest))
}

impl Reason {
    fn text(&self, target: &Target) -> String {
        match self {
            Reason::Hits(hits) => lines(hits.iter().map(|hit| hit.text(target))),
            Reason::Halted { status: 0 } => "Halted.".to_owned(),
            Reason::Halted { status } => format!("Halted with status {status}."),
            Reason::Fault(diagnostic) => diagnostic.to_string(),
            Reason::ScriptEnded { verdict: Ok(Outcome::Matched(1)), .. } => {
                "The script has passed: 1 row matches.".to_owned()
            }
            Reason::ScriptEnded { verdict: Ok(Outcome::Matched(rows)), .. } => {
                format!("The script has passed: {rows} rows match.")
            }
            Reason::ScriptEnded { verdict: Ok(_), .. } => {
                "The script has ended, with nothing to compare.".to_owned()
            }
            Reason::ScriptEnded { verdict: Err(failure), jumped_past } => {
                let hint = jumped_past.map(|end| {
                    format!(
                        "\nA jump has left the program. After `watch PC >= {end}`, it goes back to that jump."
                    )
                });
                failure_text(failure, target)
                    + &hint.filter(|_| failure.wrong_word().is_some()).unwrap_or_default()
            }
            Reason::WaitingForKey => "Waiting for a key: `type` gives it some.".to_owned(),
            Reason::CycleLimit(limit) => format!("Stopped at the limit of {limit} cycles."),
            Reason::Interrupted => "Interrupted.".to_owned(),
            Reason::Start => "Back at the start.".to_owned(),
            Reason::EndOfHistory => "The history goes back no further.".to_owned(),
        }
    }
}

fn failure_text(failure: &Failure, target: &Target) -> String {
    let Some(rows) = failure.rows() else { return failure.to_string() };
    let hint = failure.wrong_word().map(|address| {
        format!("\n`reverse-continue` goes back to the last write of {}.", target.word_name(address))
    });
    format!("The script has failed: {}.\n{rows}{}", failure.message(), hint.unwrap_or_default())
}

impl Hit {
    fn text(&self, target: &Target) -> String {
        let place = |&instruction| target.image.address_name(instruction);
        let change = |address, old: u16, new: u16| match target.word_name(address) {
            word if old == new => format!("{word} is set to {} again", new as i16),
            word => format!("{word} goes from {} to {}", old as i16, new as i16),
        };
        let watched = |what: String| match self.number {
            Some(number) => format!("Watchpoint {number}: {what}"),
            None => what,
        };
        let text = match &self.cause {
            Cause::Arrival => format!("Breakpoint {}", self.number.unwrap_or_default()),
            Cause::Write { address, old, new, instruction } => {
                watched(format!("{}, at {}", change(*address, *old, *new), place(instruction)))
            }
            Cause::Set { address, old, new, place } => {
                watched(format!("{}, at {place}", change(*address, *old, *new)))
            }
            Cause::Read { address, instruction } => {
                watched(format!("{} is read at {}", target.word_name(*address), place(instruction)))
            }
            Cause::Value { text, old, new } => watched(format!("{text} goes from {old} to {new}")),
        };
        match &self.error {
            Some(error) => format!("{text}, whose condition failed: {error}"),
            None => text,
        }
    }
}

impl Displayed {
    fn text(&self) -> String {
        match &self.value {
            Ok(value) => format!("{}: {} = {value}", self.number, self.text),
            Err(_) => format!("{}: {} has no value here", self.number, self.text),
        }
    }
}

impl Frame {
    /// `#1  Main.fib(4) at 210 <Main.fib$ret.1>, Fib.asm:230`.
    fn text(&self, depth: usize, target: &Target) -> String {
        let values = |is_wanted: fn(Role) -> bool| {
            let words = self.words.iter().filter(|word| is_wanted(word.role));
            let mut values: Vec<_> = words.map(|word| (word.value as i16).to_string()).collect();
            if values.len() > MOST_VALUES {
                values.splice(MOST_VALUES.., ["...".to_owned()]);
            }
            values.join(", ")
        };
        let arguments = values(|role| matches!(role, Role::Argument(_)));
        let locals = Some(values(|role| matches!(role, Role::Local(_)))).filter(|locals| !locals.is_empty());
        let call = match &self.function {
            None if arguments.is_empty() => String::new(),
            name => format!("{}({arguments}) ", name.as_deref().unwrap_or("?")),
        };
        let locals = locals.map(|locals| format!("[{locals}] ")).unwrap_or_default();
        let place = if depth == 0 { target.image.address_name(self.pc) } else { target.return_name(self.pc) };
        let line = target.image.origin(self.pc).map(|origin| format!(", {}", target.line_name(origin.line)));
        let warning = if self.is_sound {
            ""
        } else {
            "\n    Its ARG is not below its saved frame: a call is under way, or went wrong."
        };
        format!("#{depth:<2} {call}{locals}at {place}{}{warning}", line.unwrap_or_default())
    }

    /// The address and a line for each word, from the top.
    pub fn words(&self, target: &Target) -> impl Iterator<Item = (u16, String)> {
        self.words.iter().rev().map(|word| {
            let role = match word.role {
                Role::Argument(index) => format!("argument {index}"),
                Role::ReturnAddress => {
                    return (
                        word.address,
                        format!("{:>5} return to {}", word.address, target.return_name(word.value)),
                    );
                }
                Role::Saved(pointer) => format!("saved {pointer}"),
                Role::Local(index) => format!("local {index}"),
                Role::Operand => String::new(),
            };
            (word.address, format!("{:>5} {role:<10} {:>6}", word.address, word.value as i16))
        })
    }
}

/// A line of a backtrace shows so many arguments, and as many locals.
const MOST_VALUES: usize = 8;

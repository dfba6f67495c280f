//! The table of commands, from which they are both found and explained.

use anyhow::{Context, bail};

use crate::{
    Answer, Debugger, Host, assign, breakpoints, displays, examine, frames, help, keys, listing, motion,
    restart, scheme,
};

/// One use of a command.
pub struct Call<'c> {
    /// What follows a `/` in the command's name.
    pub format: &'c str,
    pub arguments: &'c str,
    pub host: &'c mut dyn Host,
}

pub struct Command {
    /// Its name, and then its short forms.
    pub names: &'static [&'static str],
    arguments: &'static str,
    summary: &'static str,
    run: fn(&mut Debugger, Call) -> anyhow::Result<Answer>,
}

macro_rules! commands {
    ($($($name:literal)+: $arguments:literal, $run:path, $summary:literal;)*) => {
        &[$(Command { names: &[$($name),+], arguments: $arguments, summary: $summary, run: |debugger, call| $run(debugger, call).map(Answer::from) }),*]
    };
}

pub const COMMANDS: &[Command] = commands! {
    "step" "s" "si" "stepi": "[N]", motion::step, "Run N instructions";
    "next" "n": "", motion::next, "Run to another source line, through a whole macro";
    "back" "rs" "reverse-step": "[N]", motion::back, "Undo N instructions";
    "continue" "c" "run": "", motion::resume, "Run until something stops the machine, or Ctrl-C";
    "reverse-continue" "rc": "", motion::reverse, "Go back to the last breakpoint or watched change";
    "break" "b": "[PLACE] [if TEST]", breakpoints::add_break, "Stop at a label, address, file:line or procedure";
    "watch" "w": "WORD [if TEST]", breakpoints::add_watch, "Stop when a word, register or expression changes";
    "rwatch": "WORD [if TEST]", breakpoints::add_read_watch, "Stop when a word is read";
    "delete" "d": "[N ...]", breakpoints::delete, "Remove breakpoints and watchpoints, or all";
    "info" "i": "[TOPIC]", info, "List the breakpoints, or: registers, display, locals";
    "regs" "r": "", examine::registers, "Show PC, A, D and the cycle count";
    "print" "p": "[/F] VALUE", examine::print, "Show an expression or a Scheme variable";
    "display": "[/F] [VALUE]", displays::display, "Show a value now and at every stop";
    "undisplay": "[N ...]", displays::undisplay, "Stop showing those values, or all";
    "memory": "[ADDRESS]", displays::memory, "Start the second memory pane at an address";
    "x": "[/NF] ADDRESS [N]", examine::words, "Show N words, and start the first memory pane there";
    "set": "WORD = VALUE", assign::set, "Change a register or a word: set ROM[4] = D=D+1";
    "list" "l": "[PLACE]", listing::list, "Show the source, or go on showing it";
    "screen": "", examine::screen, "Show the machine's screen";
    "type" "t": "TEXT", keys::type_text, "Queue keys; \\n is Enter";
    "rib": "[N]", motion::rib, "Scheme: run N instructions of the VM";
    "reverse-rib" "rr": "[N]", motion::reverse_rib, "Scheme: undo N instructions of the VM";
    "stack": "[N]", frames::stack, "Show the values on the stack";
    "backtrace" "bt" "where": "[N]", frames::backtrace, "Show the calls in progress";
    "heap": "", scheme::heap, "Scheme: count live and free ribs";
    "reset": "", restart::reset, "Start again, and keep the breakpoints";
    "reload": "", restart::reload, "Read the edited files, and then do as reset does";
    "help" "h" "?": "[COMMAND]", help::help, "List the commands, or explain one";
    "quit" "q" "exit": "", quit, "Leave";
};

/// The commands that an empty line repeats.
const REPEATABLE: [&str; 8] =
    ["step", "next", "back", "continue", "reverse-continue", "rib", "reverse-rib", "list"];

pub fn execute(debugger: &mut Debugger, line: &str, host: &mut dyn Host) -> anyhow::Result<Answer> {
    let (name, format, arguments) = split(line);
    if name.is_empty() && format.is_empty() || name.starts_with('#') {
        return Ok(String::new().into());
    }
    let command = find(name)?;
    let is_lacking = arguments.is_empty() && command.arguments.split(' ').any(is_required);
    if is_lacking
        || !arguments.is_empty() && command.arguments.is_empty()
        || !format.is_empty() && !command.arguments.contains('/')
    {
        bail!("usage: {}", command.usage());
    }
    (command.run)(debugger, Call { format, arguments, host })
}

/// The command that an empty line stands for after `line`, if any.
pub fn repetition(line: &str) -> Option<&str> {
    let name = find(split(line).0).ok()?.names[0];
    REPEATABLE.contains(&name).then_some(if name == "list" { name } else { line })
}

fn is_required(argument: &str) -> bool {
    !argument.is_empty() && !argument.contains(['[', ']'])
}

// line = name ("/" format)? arguments
fn split(line: &str) -> (&str, &str, &str) {
    let line = line.trim();
    let (name, rest) =
        line.split_at(line.find(|c: char| c.is_whitespace() || c == '/').unwrap_or(line.len()));
    let takes_format =
        rest.starts_with('/') || find(name).is_ok_and(|command| command.arguments.contains('/'));
    match rest.trim_start().strip_prefix('/').filter(|_| takes_format) {
        Some(rest) => rest
            .split_once(char::is_whitespace)
            .map_or((name, rest, ""), |(format, rest)| (name, format, rest.trim())),
        None => (name, "", rest.trim_start()),
    }
}

/// Any beginning of a name will do, if it fits no other command.
pub fn find(name: &str) -> anyhow::Result<&'static Command> {
    if let Some(command) = COMMANDS.iter().find(|command| command.names.contains(&name)) {
        return Ok(command);
    }
    let fitting: Vec<_> = COMMANDS.iter().filter(|command| command.names[0].starts_with(name)).collect();
    if let [_, _, ..] = fitting[..] {
        bail!(
            "`{name}` could be {}",
            fitting.iter().map(|command| command.names[0]).collect::<Vec<_>>().join(" or ")
        );
    }
    fitting.first().copied().with_context(|| format!("there is no command `{name}`; try `help`"))
}

impl Command {
    pub fn usage(&self) -> String {
        format!("{} {}", self.names[0], self.arguments).trim_end().to_owned()
    }

    pub fn explain(&self) -> String {
        format!("{:<24} {:<3} {}", self.usage(), self.names.get(1).unwrap_or(&""), self.summary)
    }
}

fn info(debugger: &mut Debugger, call: Call) -> anyhow::Result<Answer> {
    Ok(match call.arguments {
        topic if "breakpoints".starts_with(topic) || "watchpoints".starts_with(topic) => {
            debugger.points.describe().into()
        }
        topic if "registers".starts_with(topic) => examine::register_line(debugger.machine()).into(),
        topic if "displays".starts_with(topic) => Answer::Displays(debugger.displayed()),
        topic if "locals".starts_with(topic) => scheme::locals(debugger)?.into(),
        _ => bail!("usage: info [break|registers|display|locals]"),
    })
}

fn quit(debugger: &mut Debugger, _: Call) -> anyhow::Result<String> {
    debugger.has_quit = true;
    Ok(String::new())
}

impl Call<'_> {
    /// Removes the items whose numbers are the arguments, or all of them if there are no arguments.
    pub fn remove_numbered<T>(
        &self,
        all: &mut Vec<T>,
        number_of: fn(&T) -> usize,
        kind: &str,
    ) -> anyhow::Result<String> {
        let known = |text: &str| {
            let number = text.parse().ok().filter(|&number| all.iter().any(|item| number_of(item) == number));
            number.with_context(|| format!("there is no {kind} number {text}"))
        };
        let numbers: Vec<usize> =
            self.arguments.split_whitespace().map(known).collect::<anyhow::Result<_>>()?;
        all.retain(|item| !numbers.is_empty() && !numbers.contains(&number_of(item)));
        Ok(String::new())
    }

    /// The argument as a count, or `usual` if there is none.
    pub fn count(&self, usual: u64) -> anyhow::Result<u64> {
        if self.arguments.is_empty() {
            return Ok(usual);
        }
        self.arguments
            .replace('_', "")
            .parse()
            .ok()
            .with_context(|| format!("`{}` is not a count", self.arguments))
    }
}

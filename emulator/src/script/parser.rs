//! Tokens to commands. After a mistake it goes on with the next command, so that one run shows them all.

use std::cmp::Ordering;
use std::ops::Range;
use std::rc::Rc;

use hack_assembler::Diagnostic;

use super::Script;
use super::column::Column;
use super::lexer::{Kind, Token};
use super::variable::{Variable, parse_number};
use crate::Machine;

const NESTING_LIMIT: usize = 100;
const ERROR_LIMIT: usize = 100;

pub(super) struct Command {
    pub action: Action,
    pub span: Range<usize>,
}

pub(super) enum Action {
    Load(String),
    OutputFile(String),
    CompareTo(String),
    OutputList(Rc<[Column]>),
    Output,
    Set(Variable, i64),
    ResetRam,
    Ticktock,
    Repeat(Option<u64>, Rc<[Command]>),
    While(Condition, Rc<[Command]>),
    Echo(String),
    ClearEcho,
    Breakpoint(Variable, i64),
    ClearBreakpoints,
}

#[derive(Clone, Copy)]
pub(super) struct Condition {
    pub left: Operand,
    pub right: Operand,
    pub holds: fn(Ordering) -> bool,
}

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Variable(Variable),
    Number(i64),
}

impl Condition {
    pub(super) fn is_about_time(self) -> bool {
        [self.left, self.right].iter().any(|operand| matches!(operand, Operand::Variable(Variable::Time)))
    }

    pub(super) fn is_true(self, machine: &Machine, time: u64) -> Result<bool, String> {
        let value = |operand| match operand {
            Operand::Variable(variable) => variable.get(machine, time),
            Operand::Number(number) => Ok(number),
        };
        Ok((self.holds)(value(self.left)?.cmp(&value(self.right)?)))
    }
}

impl Command {
    /// What the commands do, and all that are inside them.
    pub(super) fn actions(commands: &[Command]) -> impl Iterator<Item = &Action> {
        commands.iter().flat_map(Command::with_nested).map(|command| &command.action)
    }

    /// This command, and all that are inside it.
    pub(super) fn with_nested(&self) -> Vec<&Command> {
        match &self.action {
            Action::Repeat(_, body) | Action::While(_, body) => {
                [self].into_iter().chain(body.iter().flat_map(Command::with_nested)).collect()
            }
            _ => vec![self],
        }
    }
}

/// The course's other tool that a script is for, if it is not for the CPU emulator.
pub(super) fn foreign_tool(tokens: &[Token]) -> Option<&'static str> {
    let mut commands =
        tokens.split(|token| matches!(token.kind, Kind::Terminator | Kind::Open | Kind::Close));
    commands.find_map(|command| {
        let words: Vec<_> = command.iter().take(2).map(|token| token.text.to_ascii_lowercase()).collect();
        match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["load", file] if file.ends_with(".hdl") => Some("hardware simulator"),
            ["eval"] | ["rom32k", "load"] => Some("hardware simulator"),
            // Lone ticks are the hardware simulator's, but beside a program they are a slip for `ticktock`.
            ["tick" | "tock"] if !tokens.iter().any(is_program) => Some("hardware simulator"),
            ["load", file] if file.ends_with(".vm") => Some("VM emulator"),
            ["vmstep"] => Some("VM emulator"),
            _ => None,
        }
    })
}

fn is_program(token: &Token) -> bool {
    token.kind == Kind::Word && (token.text.ends_with(".asm") || token.text.ends_with(".hack"))
}

pub(super) fn parse(script: &Script, tokens: &[Token]) -> Result<Vec<Command>, Vec<Diagnostic>> {
    let mut parser = Parser { script, rest: tokens, errors: Vec::new() };
    let commands = parser.block(None, 0);
    if commands.is_empty() && parser.errors.is_empty() {
        parser.errors.push(Diagnostic::error(format!("{} has no commands", script.path.display())));
    }
    if parser.errors.is_empty() { Ok(commands) } else { Err(parser.errors) }
}

struct Parser<'a> {
    script: &'a Script,
    rest: &'a [Token<'a>],
    errors: Vec<Diagnostic>,
}

impl Parser<'_> {
    // block = (simple-command terminator | loop-head "{" block "}")*
    fn block(&mut self, opening: Option<&Token>, depth: usize) -> Vec<Command> {
        let mut commands = Vec::new();
        while self.errors.len() < ERROR_LIMIT {
            let ends = |token: &Token| matches!(token.kind, Kind::Terminator | Kind::Open | Kind::Close);
            let (words, rest) =
                self.rest.split_at(self.rest.iter().position(ends).unwrap_or(self.rest.len()));
            self.rest = rest;
            let end = self.rest.split_off_first();
            let action = match end {
                Some(end) if end.kind == Kind::Open && depth == NESTING_LIMIT => {
                    self.errors.push(
                        self.script.error(&end.span, format!("loops nest more than {NESTING_LIMIT} deep")),
                    );
                    self.rest = &[];
                    None
                }
                Some(end) if end.kind == Kind::Open => Some(self.looping(words, end, depth)),
                _ if words.is_empty() => None,
                None => Some(
                    self.simple(words)
                        .and(Err(self.script.error(&span(words), "this command has no `,` or `;` after it"))),
                ),
                Some(_) => Some(self.simple(words)),
            };
            match action {
                Some(Ok(action)) => commands.push(Command { action, span: span(words) }),
                Some(Err(error)) => self.errors.push(error),
                None => {}
            }
            match (end, opening) {
                (None, None) => break,
                (None, Some(opening)) => {
                    self.errors.push(self.script.error(&opening.span, "this `{` has no `}`"));
                    break;
                }
                (Some(end), Some(_)) if end.kind == Kind::Close => break,
                (Some(end), None) if end.kind == Kind::Close => {
                    self.errors.push(self.script.error(&end.span, "this `}` has no `{`"));
                }
                _ => {}
            }
        }
        commands
    }

    // loop-head = "repeat" count? | "while" operand comparison operand
    fn looping(&mut self, words: &[Token], opening: &Token, depth: usize) -> Result<Action, Diagnostic> {
        let body = self.block(Some(opening), depth + 1).into();
        let Some((name, operands)) = words.split_first() else {
            return Err(self.script.error(&opening.span, "expected `repeat` or `while` before this"));
        };
        match (&*name.text.to_ascii_lowercase(), operands) {
            ("repeat", []) => Ok(Action::Repeat(None, body)),
            ("repeat", [count]) => {
                let count =
                    self.read(count, |text| text.parse().map_err(|_| format!("`{text}` is not a count")))?;
                Ok(Action::Repeat(Some(count), body))
            }
            ("while", [left, comparison, right]) => {
                Ok(Action::While(self.condition(left, comparison, right)?, body))
            }
            _ => Err(self.malformed(words)),
        }
    }

    fn condition(&self, left: &Token, comparison: &Token, right: &Token) -> Result<Condition, Diagnostic> {
        let holds = match comparison.text {
            "=" => Ordering::is_eq,
            "<>" => Ordering::is_ne,
            "<" => Ordering::is_lt,
            "<=" => Ordering::is_le,
            ">" => Ordering::is_gt,
            ">=" => Ordering::is_ge,
            _ => return Err(self.script.error(&comparison.span, "expected one of = <> < <= > >=")),
        };
        let operand = |token: &Token, other: &Token| {
            if token.text.starts_with(char::is_alphabetic) {
                self.read(token, Variable::parse).map(Operand::Variable)
            } else {
                self.value(Variable::parse(other.text).unwrap_or(Variable::Time), token).map(Operand::Number)
            }
        };
        Ok(Condition { left: operand(left, right)?, right: operand(right, left)?, holds })
    }

    fn simple(&self, words: &[Token]) -> Result<Action, Diagnostic> {
        Ok(match (&*words[0].text.to_ascii_lowercase(), &words[1..]) {
            ("load", [file]) => Action::Load(file.text.to_owned()),
            ("output-file", [file]) => Action::OutputFile(file.text.to_owned()),
            ("compare-to", [file]) => Action::CompareTo(file.text.to_owned()),
            ("output-list", columns @ [_, ..]) => Action::OutputList(
                columns.iter().map(|column| self.read(column, Column::parse)).collect::<Result<_, _>>()?,
            ),
            ("output", []) => Action::Output,
            ("set", [variable, value]) => match self.read(variable, Variable::parse)? {
                Variable::Time => return Err(self.script.error(&variable.span, "the time cannot be set")),
                variable => Action::Set(variable, self.value(variable, value)?),
            },
            ("resetram", []) => Action::ResetRam,
            ("ticktock", []) => Action::Ticktock,
            ("echo", [text]) => Action::Echo(text.text.to_owned()),
            ("clear-echo", []) => Action::ClearEcho,
            ("breakpoint", [variable, value]) => {
                let variable = self.read(variable, Variable::parse)?;
                Action::Breakpoint(variable, self.value(variable, value)?)
            }
            ("clear-breakpoints", []) => Action::ClearBreakpoints,
            _ => return Err(self.malformed(words)),
        })
    }

    fn value(&self, variable: Variable, token: &Token) -> Result<i64, Diagnostic> {
        self.read(token, |text| variable.hold(parse_number(text)?))
    }

    fn read<T>(&self, token: &Token, parse: impl Fn(&str) -> Result<T, String>) -> Result<T, Diagnostic> {
        parse(token.text).map_err(|message| self.script.error(&token.span, message))
    }

    fn malformed(&self, words: &[Token]) -> Diagnostic {
        let name = words[0].text.to_ascii_lowercase();
        let form = match &*name {
            "load" | "output-file" | "compare-to" => " FILE,",
            "output-list" => " VARIABLE%FORMAT ...;",
            "set" | "breakpoint" => " VARIABLE VALUE,",
            "echo" => " \"TEXT\";",
            "repeat" => " COUNT { ... }",
            "while" => " VARIABLE <> VALUE { ... }",
            "output" | "resetram" | "ticktock" | "clear-echo" | "clear-breakpoints" => ";",
            _ => {
                return self.script.error(&words[0].span, format!("there is no command `{}`", words[0].text)).help(
                    "there are load, output-file, compare-to, output-list, output, set, ticktock, repeat, while,\n\
                     resetRam, echo, clear-echo, breakpoint and clear-breakpoints",
                );
            }
        };
        let error = self.script.error(&span(words), format!("expected `{name}{form}`"));
        if self.script.text[span(words)].contains('\n') {
            error.help("is a `,` or `;` missing?")
        } else {
            error
        }
    }
}

fn span(words: &[Token]) -> Range<usize> {
    words[0].span.start..words[words.len() - 1].span.end
}

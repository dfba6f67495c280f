//! Annotated text as a tree of lines and blocks.

use std::ops::Range;
use std::rc::Rc;

use super::datum::{form, read_arguments, text_of};
use super::features::{Condition, canonical_name};
use crate::error::Diagnostic;
use crate::ir::Constant;
use crate::source::Span;

const MAX_DEPTH: usize = 100;

#[derive(Clone, Debug)]
pub enum Node {
    Line(Line),
    Block(Rc<Block>),
}

#[derive(Clone, Debug)]
pub struct Line {
    /// Without its line ending.
    pub text: String,
    /// The line itself in a host file, or the string that holds it in a program.
    pub origin: Span,
    /// Where its annotation or `)@@` is, if it has one.
    pub markup: Option<Range<usize>>,
}

impl Line {
    /// An error at the line's annotation.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.error_at(self.markup.clone().unwrap_or_default(), message)
    }

    fn error_at(&self, range: Range<usize>, message: impl Into<String>) -> Diagnostic {
        let Span { file, start, end } = self.origin;
        if (end - start) as usize == self.text.len() {
            Diagnostic::at(
                Span { file, start: start + range.start as u32, end: start + range.end as u32 },
                message,
            )
        } else {
            Diagnostic::at(self.origin, message).help(format!("the line is `{}`", self.text.trim()))
        }
    }
}

/// An annotation and the lines that it governs.
#[derive(Debug)]
pub struct Block {
    pub kind: Kind,
    pub opener: Line,
    /// The other lines, the closing one included. Empty for a one-line annotation.
    pub rest: Vec<Node>,
}

#[derive(Debug)]
pub enum Kind {
    Feature { condition: Condition, uses: Vec<String> },
    Primitives(Vec<Item>),
    Primitive { name: String, arity: usize, uses: Vec<String> },
    Replace { pattern: String, value: Constant },
    Location(String),
    Use,
}

/// A part of what `primitives` writes for each primitive.
#[derive(Debug)]
pub enum Item {
    Text(String),
    Index,
    Head,
    Body,
}

/// Parses lines, each with its place. What is odd but harmless is added to `warnings`.
pub fn parse<'a>(
    lines: impl Iterator<Item = (&'a str, Span)>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Node>, Diagnostic> {
    let mut top = Vec::new();
    let mut open: Vec<Block> = Vec::new();
    for (text, origin) in lines {
        let mut line = Line { text: text.to_owned(), origin, markup: None };
        let node = if let Some(offset) = text.find("@@(") {
            let (block, closed) = parse_opener(line, offset, warnings)?;
            if closed {
                Node::Block(Rc::new(block))
            } else if open.len() == MAX_DEPTH {
                return Err(block.opener.error(format!("blocks nested more than {MAX_DEPTH} deep")));
            } else {
                open.push(block);
                continue;
            }
        } else if let Some(offset) = text.find(")@@") {
            line.markup = Some(offset..offset + 3);
            let mut block = open.pop().ok_or_else(|| line.error("this `)@@` closes no block"))?;
            block.rest.push(Node::Line(line));
            Node::Block(Rc::new(block))
        } else {
            Node::Line(line)
        };
        open.last_mut().map_or(&mut top, |block| &mut block.rest).push(node);
    }
    match open.pop() {
        Some(block) => Err(block.opener.error("this block is never closed by a line with `)@@`")),
        None => Ok(top),
    }
}

/// The annotation at `offset`, and whether it ends on its own line.
fn parse_opener(
    mut line: Line,
    offset: usize,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Block, bool), Diagnostic> {
    let error = |offset, message: &str| line.error_at(offset..offset, message);
    if let Some(closer) = line.text[..offset + 2].find(")@@") {
        return Err(error(closer, "a line cannot both close a block and hold an annotation"));
    }
    let arguments = read_arguments(&line.text, offset + 3).map_err(|(at, message)| error(at, &message))?;
    if let Some(second) = line.text[arguments.end..].find("@@(") {
        return Err(error(arguments.end + second, "a line holds at most one `@@(`"));
    }
    line.markup = Some(offset..arguments.end);
    let (kind, surplus) = parse_kind(&arguments.items).map_err(|message| line.error(message))?;
    if surplus > 0 {
        warnings.push(line.error(format!("the last {surplus} of this annotation's arguments mean nothing")));
    }
    Ok((Block { kind, opener: line, rest: Vec::new() }, arguments.closed))
}

/// The annotation, and how many arguments are left over.
fn parse_kind(items: &[Constant]) -> Result<(Kind, usize), String> {
    let [Constant::Symbol(kind), arguments @ ..] = items else {
        return Err("an annotation starts with its kind, such as `feature`".into());
    };
    match (&**kind, arguments) {
        ("feature", [condition, rest @ ..]) => {
            let (uses, surplus) = parse_uses(rest)?;
            Ok((Kind::Feature { condition: Condition::parse(condition)?, uses }, surplus))
        }
        ("feature", _) => Err("expected `feature CONDITION [(use FEATURE ...)]`".into()),
        ("primitive", _) => {
            let signature = arguments.first().and_then(form);
            let (name, parameters) = signature.ok_or("expected `primitive (NAME ARGUMENT ...)`")?;
            let (uses, surplus) = parse_uses(&arguments[1..])?;
            Ok((Kind::Primitive { name: canonical_name(name), arity: parameters.len(), uses }, surplus))
        }
        ("primitives", _) => match arguments.first().and_then(form) {
            Some(("gen", items)) => Ok((
                Kind::Primitives(items.iter().map(parse_item).collect::<Result<_, _>>()?),
                arguments.len() - 1,
            )),
            _ => Err("expected `primitives (gen ITEM ...)`".into()),
        },
        ("replace", [pattern, value, rest @ ..]) => match text_of(pattern) {
            Some(pattern) if !pattern.is_empty() => {
                Ok((Kind::Replace { pattern, value: value.clone() }, rest.len()))
            }
            _ => Err("the pattern of a `replace` is a symbol, or a string that is not empty".into()),
        },
        ("replace", _) => Err("expected `replace PATTERN EXPRESSION`".into()),
        ("location", [Constant::Symbol(name), rest @ ..]) => {
            Ok((Kind::Location(name.to_string()), rest.len()))
        }
        ("location", _) => Err("expected `location NAME`".into()),
        ("use" | "uses", _) => Ok((Kind::Use, 0)),
        (other, _) => Err(format!(
            "unknown annotation `{other}`: the kinds are feature, use, primitives, primitive, replace and location"
        )),
    }
}

/// The names in the `(use ...)` lists among `arguments`, and the number of other arguments.
fn parse_uses(arguments: &[Constant]) -> Result<(Vec<String>, usize), String> {
    let mut uses = Vec::new();
    let mut surplus = 0;
    for argument in arguments {
        let Some(("use" | "uses", names)) = form(argument) else {
            surplus += 1;
            continue;
        };
        for name in names {
            let Constant::Symbol(name) = name else { return Err("`use` takes the names of features".into()) };
            uses.push(canonical_name(name));
        }
    }
    Ok((uses, surplus))
}

fn parse_item(item: &Constant) -> Result<Item, String> {
    match (item, text_of(item).as_deref()) {
        (Constant::String(_), Some(text)) => Ok(Item::Text(text.to_owned())),
        (_, Some("index")) => Ok(Item::Index),
        (_, Some("head")) => Ok(Item::Head),
        (_, Some("body")) => Ok(Item::Body),
        _ => Err("an item of `gen` is a string, `index`, `head` or `body`".into()),
    }
}

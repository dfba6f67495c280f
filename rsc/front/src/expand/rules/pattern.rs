//! The patterns of `syntax-rules`.

use super::Vocabulary;
use crate::error::{Diagnostic, Result};
use crate::expand::scope::{ScopeId, Scopes};
use crate::expand::special::Special;
use crate::ir::Constant;
use crate::source::Span;
use crate::syntax::{Datum, Identifier, Syntax};

pub struct Pattern {
    operands: Sequence,
    /// In the order that they are written, which is the order of a match's values.
    pub variables: Vec<Variable>,
}

pub struct Variable {
    pub name: Identifier,
    /// The ellipses that it stands under, outermost first, each by a number of its own.
    pub ellipses: Vec<usize>,
}

enum Node {
    Anything,
    Variable,
    Literal(Identifier),
    Constant(Constant),
    List(Box<Sequence>),
    Vector(Box<Sequence>),
}

/// (BEFORE ... [REPEATED ELLIPSIS AFTER ...] [. TAIL])
#[derive(Default)]
struct Sequence {
    before: Vec<Node>,
    /// With the number of variables in it.
    repeated: Option<(Node, usize)>,
    after: Vec<Node>,
    tail: Option<Node>,
}

/// What a pattern variable stands for: one level of `Many` for each ellipsis.
pub enum Matched {
    One(Syntax),
    Many(Vec<Matched>),
}

struct Parser<'a> {
    vocabulary: &'a Vocabulary<'a>,
    variables: Vec<Variable>,
    /// The ellipses around the part that is being parsed.
    ellipses: Vec<usize>,
    ellipses_seen: usize,
}

impl Pattern {
    /// The first element stands for the keyword, and is ignored.
    pub fn parse(syntax: &Syntax, vocabulary: &Vocabulary) -> Result<Self> {
        let mut parser = Parser { vocabulary, variables: Vec::new(), ellipses: Vec::new(), ellipses_seen: 0 };
        let (items, tail) = syntax.split_tail();
        Ok(Self { operands: parser.sequence(&items[1..], tail)?, variables: parser.variables })
    }
}

impl Parser<'_> {
    fn node(&mut self, syntax: &Syntax) -> Result<Node> {
        let Vocabulary { scopes, scope, .. } = self.vocabulary;
        Ok(match &syntax.datum {
            Datum::Symbol(name) if self.vocabulary.is_literal(syntax) => Node::Literal(name.clone()),
            _ if self.vocabulary.is_ellipsis(syntax) => {
                return Err(Diagnostic::at(syntax.span, "this ellipsis follows no pattern"));
            }
            _ if scopes.is_keyword(syntax, *scope, Special::Underscore) => Node::Anything,
            Datum::Symbol(name) if self.variables.iter().any(|variable| variable.name == *name) => {
                return Err(Diagnostic::at(
                    syntax.span,
                    format!("`{}` stands twice in this pattern", name.name),
                ));
            }
            Datum::Symbol(name) => {
                self.variables.push(Variable { name: name.clone(), ellipses: self.ellipses.clone() });
                Node::Variable
            }
            Datum::List(items) => Node::List(Box::new(self.sequence(items, None)?)),
            Datum::Dotted(items, tail) => Node::List(Box::new(self.sequence(items, Some(tail))?)),
            Datum::Vector(items) => Node::Vector(Box::new(self.sequence(items, None)?)),
            _ => Node::Constant(syntax.to_constant()),
        })
    }

    fn sequence(&mut self, items: &[Syntax], tail: Option<&Syntax>) -> Result<Sequence> {
        let mut sequence = Sequence::default();
        let mut items = items.iter().peekable();
        while let Some(item) = items.next() {
            match (items.next_if(|next| self.vocabulary.is_ellipsis(next)), &sequence.repeated) {
                (Some(ellipsis), Some(_)) => {
                    return Err(Diagnostic::at(
                        ellipsis.span,
                        "a list in a pattern can have only one ellipsis",
                    ));
                }
                (Some(_), None) => {
                    let first = self.variables.len();
                    self.ellipses_seen += 1;
                    self.ellipses.push(self.ellipses_seen);
                    sequence.repeated = Some((self.node(item)?, self.variables.len() - first));
                    self.ellipses.pop();
                }
                (None, None) => sequence.before.push(self.node(item)?),
                (None, Some(_)) => sequence.after.push(self.node(item)?),
            }
        }
        sequence.tail = tail.map(|tail| self.node(tail)).transpose()?;
        Ok(sequence)
    }
}

pub struct Matcher<'a> {
    pub scopes: &'a Scopes,
    /// The scope of the macro's definition, and of its use.
    pub definition: ScopeId,
    pub usage: ScopeId,
}

impl Matcher<'_> {
    /// The values of the pattern's variables, if the form matches.
    pub fn match_form(&self, pattern: &Pattern, form: &Syntax) -> Option<Vec<Matched>> {
        let (items, tail) = form.split_tail();
        let mut values = Vec::new();
        self.sequence(&pattern.operands, &items[1..], tail, form.span, &mut values).then_some(values)
    }

    fn node(&self, node: &Node, syntax: &Syntax, values: &mut Vec<Matched>) -> bool {
        match (node, &syntax.datum) {
            (Node::Anything, _) => true,
            (Node::Variable, _) => {
                values.push(Matched::One(syntax.clone()));
                true
            }
            (Node::Literal(literal), Datum::Symbol(written)) => {
                self.scopes.mean_the_same((literal, self.definition), (written, self.usage))
            }
            (Node::List(sequence), _) => {
                let (items, tail) = syntax.split_tail();
                self.sequence(sequence, items, tail, syntax.span, values)
            }
            (Node::Vector(sequence), Datum::Vector(items)) => {
                self.sequence(sequence, items, None, syntax.span, values)
            }
            (Node::Constant(_), Datum::List(_) | Datum::Dotted(..) | Datum::Vector(_)) => false,
            (Node::Constant(constant), _) => *constant == syntax.to_constant(),
            (Node::Literal(_) | Node::Vector(_), _) => false,
        }
    }

    fn each(&self, nodes: &[Node], items: &[Syntax], values: &mut Vec<Matched>) -> bool {
        nodes.iter().zip(items).all(|(node, item)| self.node(node, item, values))
    }

    fn sequence(
        &self,
        sequence: &Sequence,
        items: &[Syntax],
        tail: Option<&Syntax>,
        span: Span,
        values: &mut Vec<Matched>,
    ) -> bool {
        let Some(spare) = items.len().checked_sub(sequence.before.len() + sequence.after.len()) else {
            return false;
        };
        let (before, mut rest) = items.split_at(sequence.before.len());
        if !self.each(&sequence.before, before, values) {
            return false;
        }
        if let Some((node, variables)) = &sequence.repeated {
            let (repeated, after) = rest.split_at(spare);
            if !self.repetition(node, *variables, repeated, values)
                || !self.each(&sequence.after, after, values)
            {
                return false;
            }
            rest = &[];
        }
        match (&sequence.tail, tail) {
            (None, _) => rest.is_empty() && tail.is_none(),
            (Some(node), None) => self.node(node, &Syntax::list(rest, span), values),
            (Some(node), Some(tail)) => {
                self.node(node, &Syntax::dotted(rest.to_vec(), tail.clone(), span), values)
            }
        }
    }

    fn repetition(&self, node: &Node, variables: usize, items: &[Syntax], values: &mut Vec<Matched>) -> bool {
        let mut columns: Vec<Vec<Matched>> =
            (0..variables).map(|_| Vec::with_capacity(items.len())).collect();
        let mut row = Vec::new();
        for item in items {
            if !self.node(node, item, &mut row) {
                return false;
            }
            columns.iter_mut().zip(row.drain(..)).for_each(|(column, value)| column.push(value));
        }
        values.extend(columns.into_iter().map(Matched::Many));
        true
    }
}

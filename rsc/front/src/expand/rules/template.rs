//! The templates of `syntax-rules`.

use super::Vocabulary;
use super::pattern::{Matched, Variable};
use crate::error::{Diagnostic, Result};
use crate::limits;
use crate::source::Span;
use crate::syntax::{Datum, Identifier, Syntax};

pub struct Template {
    root: Node,
    /// For each place where a pattern variable stands, which one it is. Two places may repeat at different ellipses.
    slots: Vec<usize>,
    /// The identifiers that the macro inserts.
    inserted: Vec<Identifier>,
}

enum Node {
    Slot(usize),
    Inserted(usize),
    Constant(Datum),
    List(Vec<Node>, Option<Box<Node>>),
    Vector(Vec<Node>),
    /// The node once for each value of these slots. Only ever an element of a list or vector.
    Repeat(Box<Node>, Vec<usize>),
}

struct Parser<'a> {
    vocabulary: &'a Vocabulary<'a>,
    variables: &'a [Variable],
    slots: Vec<Slot<'a>>,
    inserted: Vec<Identifier>,
    /// Inside `(... TEMPLATE)`, an ellipsis is an identifier like any other.
    is_escaped: bool,
}

struct Slot<'a> {
    variable: usize,
    /// The pattern's ellipses that no ellipsis of the template has answered yet.
    ellipses: &'a [usize],
    span: Span,
}

impl Template {
    pub fn parse(syntax: &Syntax, variables: &[Variable], vocabulary: &Vocabulary) -> Result<Self> {
        let mut parser =
            Parser { vocabulary, variables, slots: Vec::new(), inserted: Vec::new(), is_escaped: false };
        let root = parser.node(syntax)?;
        if let Some(slot) = parser.slots.iter().find(|slot| !slot.ellipses.is_empty()) {
            let name = &variables[slot.variable].name.name;
            return Err(Diagnostic::at(
                slot.span,
                format!("`{name}` needs as many ellipses as in the pattern"),
            ));
        }
        Ok(Self {
            root,
            slots: parser.slots.iter().map(|slot| slot.variable).collect(),
            inserted: parser.inserted,
        })
    }

    /// The template with the matched values in it. What it inserts is renamed, and placed at the macro's use.
    pub fn fill(
        &self,
        matched: &[Matched],
        span: Span,
        rename: impl FnMut(&Identifier) -> Identifier,
    ) -> Result<Syntax> {
        let mut filler = Filler {
            slots: self.slots.iter().map(|&variable| &matched[variable]).collect(),
            inserted: self.inserted.iter().map(rename).collect(),
            span,
            room: limits::EXPRESSIONS,
        };
        filler.node(&self.root)
    }
}

impl Parser<'_> {
    fn is_ellipsis(&self, syntax: &Syntax) -> bool {
        !self.is_escaped && self.vocabulary.is_ellipsis(syntax)
    }

    fn node(&mut self, syntax: &Syntax) -> Result<Node> {
        Ok(match &syntax.datum {
            _ if self.is_ellipsis(syntax) => {
                return Err(Diagnostic::at(syntax.span, "this ellipsis follows no template"));
            }
            Datum::Symbol(identifier) => self.identifier(identifier, syntax.span),
            Datum::List(items) if items.len() == 2 && self.is_ellipsis(&items[0]) => {
                self.is_escaped = true;
                let escaped = self.node(&items[1])?;
                self.is_escaped = false;
                escaped
            }
            Datum::List(items) => Node::List(self.elements(items)?, None),
            Datum::Dotted(items, tail) => Node::List(self.elements(items)?, Some(Box::new(self.node(tail)?))),
            Datum::Vector(items) => Node::Vector(self.elements(items)?),
            other => Node::Constant(other.clone()),
        })
    }

    fn identifier(&mut self, identifier: &Identifier, span: Span) -> Node {
        if let Some(variable) = self.variables.iter().position(|variable| variable.name == *identifier) {
            self.slots.push(Slot { variable, ellipses: &self.variables[variable].ellipses, span });
            return Node::Slot(self.slots.len() - 1);
        }
        Node::Inserted(self.inserted.iter().position(|known| known == identifier).unwrap_or_else(|| {
            self.inserted.push(identifier.clone());
            self.inserted.len() - 1
        }))
    }

    fn elements(&mut self, items: &[Syntax]) -> Result<Vec<Node>> {
        let mut nodes = Vec::new();
        let mut items = items.iter().peekable();
        while let Some(item) = items.next() {
            let first_slot = self.slots.len();
            let mut node = self.node(item)?;
            while let Some(ellipsis) = items.next_if(|next| self.is_ellipsis(next)) {
                node = Node::Repeat(Box::new(node), self.repeated_slots(first_slot, ellipsis.span)?);
            }
            nodes.push(node);
        }
        Ok(nodes)
    }

    /// The slots from `first` on that an ellipsis steps through.
    ///
    /// With the pattern `((a b ...) ...)`, the `a` of `((a b) ...) ...` waits for the outer ellipsis.
    fn repeated_slots(&mut self, first: usize, span: Span) -> Result<Vec<usize>> {
        let slots = &self.slots;
        let waits = |own: &[usize]| {
            slots[first..]
                .iter()
                .any(|other| other.ellipses.len() > own.len() && other.ellipses.starts_with(own))
        };
        let repeats = |&slot: &usize| !slots[slot].ellipses.is_empty() && !waits(slots[slot].ellipses);
        let repeated: Vec<usize> = (first..slots.len()).filter(repeats).collect();
        if repeated.is_empty() {
            return Err(Diagnostic::at(span, "no pattern variable repeats before this ellipsis"));
        }
        for &slot in &repeated {
            self.slots[slot].ellipses.split_off_last();
        }
        Ok(repeated)
    }
}

struct Filler<'a> {
    slots: Vec<&'a Matched>,
    inserted: Vec<Identifier>,
    span: Span,
    room: usize,
}

impl Filler<'_> {
    fn node(&mut self, node: &Node) -> Result<Syntax> {
        let datum = match node {
            Node::Slot(slot) => match self.slots[*slot] {
                Matched::One(syntax) => return Ok(syntax.clone()),
                Matched::Many(_) => unreachable!("a slot has an ellipsis for each of its variable's"),
            },
            Node::Inserted(index) => Datum::Symbol(self.inserted[*index].clone()),
            Node::Constant(datum) => datum.clone(),
            Node::List(nodes, None) => Datum::List(self.elements(nodes)?.into()),
            Node::List(nodes, Some(tail)) => {
                let list = Syntax::dotted(self.elements(nodes)?, self.node(tail)?, self.span);
                self.use_room(list.split_tail().0.len())?;
                return Ok(list);
            }
            Node::Vector(nodes) => Datum::Vector(self.elements(nodes)?.into()),
            Node::Repeat(..) => unreachable!("only an element repeats"),
        };
        Ok(Syntax { datum, span: self.span })
    }

    fn elements(&mut self, nodes: &[Node]) -> Result<Vec<Syntax>> {
        let mut items = Vec::with_capacity(nodes.len());
        nodes.iter().try_for_each(|node| self.element(node, &mut items))?;
        Ok(items)
    }

    fn element(&mut self, node: &Node, items: &mut Vec<Syntax>) -> Result<()> {
        self.use_room(1)?;
        let Node::Repeat(repeated, slots) = node else {
            items.push(self.node(node)?);
            return Ok(());
        };
        let outer: Vec<&Matched> = slots.iter().map(|&slot| self.slots[slot]).collect();
        let columns: Vec<&[Matched]> = outer.iter().map(|matched| matched.repetitions()).collect();
        if columns.iter().any(|column| column.len() != columns[0].len()) {
            return Err(Diagnostic::at(self.span, "the macro repeats together lists whose lengths differ"));
        }
        for row in 0..columns[0].len() {
            slots.iter().zip(&columns).for_each(|(&slot, column)| self.slots[slot] = &column[row]);
            self.element(repeated, items)?;
        }
        slots.iter().zip(outer).for_each(|(&slot, matched)| self.slots[slot] = matched);
        Ok(())
    }

    fn use_room(&mut self, data: usize) -> Result<()> {
        let too_large = || Diagnostic::at(self.span, "the expansion of this macro is too large");
        self.room = self.room.checked_sub(data).ok_or_else(too_large)?;
        Ok(())
    }
}

impl Matched {
    fn repetitions(&self) -> &[Matched] {
        match self {
            Matched::Many(values) => values,
            Matched::One(_) => unreachable!("a slot repeats no more often than its variable"),
        }
    }
}

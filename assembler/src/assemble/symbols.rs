//! What each name stands for. A constant is worked out when it is first needed, so it may look ahead.

use std::collections::VecDeque;
use std::mem;

use super::NESTING_LIMIT;
use super::expression::{Expression, Failure};
use super::lexer::Span;
use super::names::{Name, Names};
use super::problem::{Context, Problem};
use crate::{Board, Symbol, SymbolKind};

pub(super) enum Value {
    Known(i64),
    Formula(Expression),
    /// A constant whose formula is being worked out: to meet it again is to go in a circle.
    Working,
    /// A variable that waits for its size, or for that of one before it.
    Unplaced,
    /// A definition whose error has been told.
    Broken,
}

struct Definition {
    kind: SymbolKind,
    value: Value,
    /// `None` for a predefined name.
    place: Option<Span>,
}

/// A variable that has no address yet.
pub(super) struct Request {
    pub name: Name,
    pub place: Span,
    /// How many words, if not one.
    pub size: Option<Expression>,
    pub context: Context,
}

pub(super) struct Symbols {
    board: Board,
    definitions: Vec<Option<Definition>>,
    /// The program's own names, in order of definition.
    own: Vec<Name>,
    unplaced: VecDeque<Request>,
    next_variable: i64,
}

impl Symbols {
    pub(super) fn new(board: Board, names: &mut Names) -> Self {
        let next_variable = i64::from(board.design().variables.start);
        let mut symbols = Symbols {
            board,
            definitions: Vec::new(),
            own: Vec::new(),
            unplaced: VecDeque::new(),
            next_variable,
        };
        for &(text, address) in board.predefined() {
            let definition =
                Definition { kind: SymbolKind::Variable, value: Value::Known(address.into()), place: None };
            *symbols.slot(names.intern(text)) = Some(definition);
        }
        symbols
    }

    pub(super) fn is_empty(&self) -> bool {
        self.own.is_empty()
    }

    pub(super) fn kind(&self, name: Name) -> Option<SymbolKind> {
        self.definition(name).map(|definition| definition.kind)
    }

    /// Every name that is defined, the board's too.
    pub(super) fn all<'a>(&'a self, names: &'a Names) -> impl Iterator<Item = &'a str> {
        let own = self.own.iter().filter(|&&name| !names.is_local(name)).map(|&name| names.text(name));
        self.board.predefined().iter().map(|known| known.0).chain(own)
    }

    pub(super) fn define(
        &mut self,
        names: &Names,
        (name, place): (Name, Span),
        kind: SymbolKind,
        value: Value,
    ) -> Result<(), Problem> {
        let text = names.text(name);
        match self.slot(name) {
            Some(Definition { place: Some(first), .. }) if *first == place => {
                Err(Problem::new(place, format!("`{text}` is defined each time that this line is assembled"))
                    .help("a label that starts with `%` is local to one call of its macro"))
            }
            Some(Definition { place: Some(first), .. }) => {
                Err(Problem::new(place, format!("`{text}` is defined twice"))
                    .also(*first, "first defined here")
                    .help("give one of the two another name"))
            }
            Some(_) => {
                Err(Problem::new(place, format!("`{text}` is a predefined name")).help("choose another name"))
            }
            slot @ None => {
                *slot = Some(Definition { kind, value, place: Some(place) });
                self.own.push(name);
                Ok(())
            }
        }
    }

    /// Moves a label that the program has defined, and gives the place of its earlier definition.
    pub(super) fn move_label(&mut self, (name, place): (Name, Span), address: i64) -> Option<Span> {
        let label = self.slot(name).as_mut().filter(|definition| definition.kind == SymbolKind::Label)?;
        label.value = Value::Known(address);
        label.place.replace(place)
    }

    /// Defines a variable. It gets its address from [`Self::place_variables`].
    pub(super) fn declare(&mut self, names: &Names, request: Request) -> Result<(), Problem> {
        self.define(names, (request.name, request.place), SymbolKind::Variable, Value::Unplaced)?;
        self.unplaced.push_back(request);
        Ok(())
    }

    /// Gives variables their addresses, in order, up to the first that fails. That one goes on waiting.
    pub(super) fn place_variables(&mut self) -> Result<(), (Failure, Context)> {
        while let Some(request) = self.unplaced.pop_front() {
            if let Err(failure) = self.place(&request) {
                let context = request.context;
                self.unplaced.push_front(request);
                return Err((failure, context));
            }
        }
        Ok(())
    }

    /// Gives up on the variable that [`Self::place_variables`] failed at.
    pub(super) fn skip_variable(&mut self) {
        if let Some(request) = self.unplaced.pop_front() {
            self.set(request.name, Value::Broken);
        }
    }

    fn place(&mut self, request: &Request) -> Result<(), Failure> {
        let size = request.size.as_ref().map_or(Ok(1), |size| self.evaluate(size))?;
        let end = i64::from(self.board.design().variables.end);
        if !(0..=end - self.next_variable).contains(&size) {
            let message = match size {
                ..0 => format!("a variable cannot have {size} words"),
                _ => format!(
                    "no room for this variable: it needs {size} of RAM's words, and {} are free",
                    end - self.next_variable
                ),
            };
            return Err(Failure::Invalid(Problem::new(request.place, message)));
        }
        self.set(request.name, Value::Known(self.next_variable));
        self.next_variable += size;
        Ok(())
    }

    pub(super) fn evaluate(&mut self, expression: &Expression) -> Result<i64, Failure> {
        expression.evaluate(|name, span| self.value(name, span, 0))
    }

    /// The value of a name that is used at `span`, inside the formulas of `depth` constants.
    pub(super) fn value(&mut self, name: Name, span: Span, depth: usize) -> Result<i64, Failure> {
        let invalid = |message: String| Err(Failure::Invalid(Problem::new(span, message)));
        match self.definition(name).map(|definition| &definition.value) {
            Some(&Value::Known(value)) => Ok(value),
            None | Some(Value::Unplaced) => Err(Failure::Unknown(name, span)),
            Some(Value::Broken) => Err(Failure::Reported),
            Some(Value::Working) => invalid("this constant is defined in terms of itself".to_owned()),
            Some(Value::Formula(_)) if depth == NESTING_LIMIT => {
                invalid(format!("constants refer ahead to each other more than {NESTING_LIMIT} deep"))
            }
            Some(Value::Formula(_)) => {
                let Value::Formula(formula) = self.set(name, Value::Working) else {
                    unreachable!("it was just matched")
                };
                let result = formula.evaluate(|name, span| self.value(name, span, depth + 1));
                self.set(name, result.as_ref().map_or(Value::Formula(formula), |&value| Value::Known(value)));
                result
            }
        }
    }

    /// Replaces the value of a name that is defined, and returns the old one.
    pub(super) fn set(&mut self, name: Name, value: Value) -> Value {
        mem::replace(&mut self.slot(name).as_mut().expect("the name is defined").value, value)
    }

    /// The names for the image: all but the local ones.
    pub(super) fn export(&self, names: &Names) -> Vec<Symbol> {
        let symbol = |&name: &Name| match *self.definition(name)? {
            Definition { kind, value: Value::Known(value), .. } if !names.is_local(name) => {
                Some(Symbol { name: names.text(name).to_owned(), kind, value })
            }
            _ => None,
        };
        self.own.iter().filter_map(symbol).collect()
    }

    fn definition(&self, name: Name) -> Option<&Definition> {
        self.definitions.get(name.index())?.as_ref()
    }

    fn slot(&mut self, name: Name) -> &mut Option<Definition> {
        if name.index() >= self.definitions.len() {
            self.definitions.resize_with(name.index() + 1, || None);
        }
        &mut self.definitions[name.index()]
    }
}

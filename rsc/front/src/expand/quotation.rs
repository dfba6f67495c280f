//! `quote` and `quasiquote`.

use super::Expander;
use super::scope::ScopeId;
use super::special::Special;
use crate::error::{Diagnostic, Result};
use crate::ir::{Constant, Expr, ExprKind, LocalId};
use crate::limits;
use crate::source::Span;
use crate::syntax::{Datum, Syntax};

/// Each label of a literal: its number, its datum, and the variable that holds its object while that is built.
type Labels<'a> = [(u32, &'a Syntax, LocalId)];

/// What one element of a quasiquoted list gives.
enum Element {
    Literal,
    Computed(Expr),
    Spliced(Expr),
}

fn has_labels(syntax: &Syntax) -> bool {
    matches!(syntax.datum, Datum::Labeled(..) | Datum::Reference(_)) || syntax.parts().any(has_labels)
}

fn wide_character(syntax: &Syntax) -> Option<&Syntax> {
    match syntax.datum {
        Datum::Character(256..) => Some(syntax),
        _ => syntax.parts().find_map(wide_character),
    }
}

/// The characters, bytes and other data in a literal.
fn element_count(syntax: &Syntax) -> usize {
    match &syntax.datum {
        Datum::String(codes) => codes.len(),
        Datum::Bytevector(bytes) => bytes.len(),
        Datum::Integer(value) => value.bits() as usize / 32,
        Datum::Number(number) => number.bits() as usize / 32,
        _ => syntax.parts().map(|part| 1 + element_count(part)).sum(),
    }
}

fn find_labels<'a>(syntax: &'a Syntax, found: &mut Vec<(u32, &'a Syntax)>) {
    if let Datum::Labeled(label, inner) = &syntax.datum {
        found.push((*label, inner));
    }
    syntax.parts().for_each(|part| find_labels(part, found));
}

impl Expander<'_, '_> {
    pub(super) fn quotation(&mut self, datum: &Syntax) -> Result<Expr> {
        self.count_literal_elements(element_count(datum), datum.span)?;
        if !self.target.model.unicode
            && let Some(character) = wide_character(datum)
        {
            return Err(Diagnostic::at(character.span, "this character is not a byte")
                .help("only `-l r7rs` has Unicode, and not on Hack; a string may hold UTF-8 anywhere"));
        }
        self.carry_quoted_srfis(datum);
        if has_labels(datum) { self.shared_literal(datum) } else { Ok(self.literal(datum)) }
    }

    /// A macro or an include can repeat a large literal, and each copy takes memory.
    pub(super) fn count_literal_elements(&mut self, count: usize, span: Span) -> Result<()> {
        self.budget.literal_elements += count;
        if self.budget.literal_elements <= limits::LITERAL_ELEMENTS {
            return Ok(());
        }
        let message = format!(
            "the program's literals are too large: they have more than {} elements",
            limits::LITERAL_ELEMENTS
        );
        Err(self
            .budget
            .spend(Diagnostic::at(span, message).help("read the data from a file when the program runs")))
    }

    fn literal(&self, datum: &Syntax) -> Expr {
        Expr::constant(datum.to_constant_for(&self.target.model), datum.span)
    }

    /// A literal with labels may be circular, so it is built at run time: each labeled object empty, then filled.
    fn shared_literal(&mut self, datum: &Syntax) -> Result<Expr> {
        let span = datum.span;
        let mut found = Vec::new();
        find_labels(datum, &mut found);
        found.sort_by_key(|(label, _)| *label);
        let labels: Vec<_> = found
            .into_iter()
            .map(|(label, inner)| (label, inner, self.unit.program.add_local("label")))
            .collect();

        let (mut objects, mut steps) = (Vec::new(), Vec::new());
        for &(_, inner, variable) in &labels {
            let (object, blank) = (|| Expr::local(variable, span), || Expr::boolean(false, span));
            let number = |value: usize| Expr::constant(self.target.model.integer(&value.into()), span);
            let empty = match (&inner.datum, inner.split_tail()) {
                (Datum::Vector(items), _) => {
                    let (length, indices) =
                        (number(items.len()), (0..items.len()).map(number).collect::<Vec<_>>());
                    for (item, index) in items.iter().zip(indices) {
                        let value = self.with_labels(item, &labels)?;
                        steps.push(self.library_call("vector-set!", vec![object(), index, value], span));
                    }
                    self.library_call("make-vector", vec![length, blank()], span)
                }
                (_, ([first, rest @ ..], tail)) => {
                    let (car, cdr) = (
                        self.with_labels(first, &labels)?,
                        self.list_with_labels(rest, tail, &labels, span)?,
                    );
                    steps.push(self.library_call("set-car!", vec![object(), car], span));
                    steps.push(self.library_call("set-cdr!", vec![object(), cdr], span));
                    self.library_call("cons", vec![blank(), blank()], span)
                }
                (Datum::Labeled(..), _) => {
                    return Err(Diagnostic::at(inner.span, "a datum can have only one label"));
                }
                _ => self.literal(inner),
            };
            objects.push((variable, empty));
        }
        steps.push(self.with_labels(datum, &labels)?);
        Ok(self.define_ahead("%literal", Expr::bind(objects, Expr::sequence(steps, span), span)))
    }

    fn with_labels(&mut self, datum: &Syntax, labels: &Labels) -> Result<Expr> {
        let span = datum.span;
        self.nested(span, |this| match &datum.datum {
            Datum::Labeled(label, _) | Datum::Reference(label) => labels
                .binary_search_by_key(label, |(label, ..)| *label)
                .map(|index| Expr::local(labels[index].2, span))
                .map_err(|_| Diagnostic::at(span, "this refers to a label outside its literal")),
            _ if !has_labels(datum) => Ok(this.literal(datum)),
            Datum::Vector(items) => {
                let list = this.list_with_labels(items, None, labels, span)?;
                Ok(this.library_call("list->vector", vec![list], span))
            }
            _ => this.list_with_labels(datum.split_tail().0, datum.split_tail().1, labels, span),
        })
    }

    fn list_with_labels(
        &mut self,
        items: &[Syntax],
        tail: Option<&Syntax>,
        labels: &Labels,
        span: Span,
    ) -> Result<Expr> {
        self.nested(span, |this| {
            this.budget.deepen(items.len(), span)?;
            let tail =
                tail.map_or(Ok(Expr::constant(Constant::Nil, span)), |tail| this.with_labels(tail, labels))?;
            items.iter().try_rfold(tail, |rest, item| {
                let first = this.with_labels(item, labels)?;
                Ok(this.library_call("cons", vec![first, rest], span))
            })
        })
    }

    /// (quasiquote TEMPLATE)
    pub(super) fn quasiquotation(&mut self, template: &Syntax, scope: ScopeId) -> Result<Expr> {
        self.quasi(template, 0, scope)?.map_or_else(|| self.quotation(template), Ok)
    }

    /// The code that builds a template inside `level` more quasiquotes, or `None` if it is a literal.
    fn quasi(&mut self, template: &Syntax, level: usize, scope: ScopeId) -> Result<Option<Expr>> {
        let span = template.span;
        self.nested(span, |this| match (&template.datum, template.split_tail()) {
            (Datum::Vector(items), _) => {
                let list = this.quasi_elements(items, (&Syntax::list([], span), None), level, scope)?;
                Ok(list.map(|list| this.library_call("list->vector", vec![list], span)))
            }
            (_, ([], _)) => Ok(None),
            (_, (items, Some(tail))) => {
                let code = this.quasi(tail, level, scope)?;
                this.quasi_elements(items, (tail, code), level, scope)
            }
            (_, (items, None)) => this.quasi_list(items, level, scope, span),
        })
    }

    fn quasi_list(
        &mut self,
        items: &[Syntax],
        level: usize,
        scope: ScopeId,
        span: Span,
    ) -> Result<Option<Expr>> {
        // `(a . ,b)` is read as `(a unquote b)`, so the last two elements may be a form of their own.
        let (front, last_two) = items.split_at(items.len().saturating_sub(2));
        let nil = Syntax::list([], span);
        let code = match (self.quasi_keyword(last_two, scope), level) {
            (None, _) => return self.quasi_elements(items, (&nil, None), level, scope),
            (Some(Special::Unquote), 0) => Some(self.expression(&last_two[1], scope)?),
            (Some(Special::UnquoteSplicing), 0) => {
                return Err(Diagnostic::at(last_two[0].span, "`,@` must be an element of a list or vector"));
            }
            (Some(Special::Quasiquote), _) => {
                self.quasi_elements(last_two, (&nil, None), level + 1, scope)?
            }
            (Some(_), _) => self.quasi_elements(last_two, (&nil, None), level - 1, scope)?,
        };
        self.quasi_elements(front, (&Syntax::list(last_two, span), code), level, scope)
    }

    fn quasi_keyword(&self, items: &[Syntax], scope: ScopeId) -> Option<Special> {
        let [keyword, _] = items else { return None };
        let keywords = [Special::Unquote, Special::UnquoteSplicing, Special::Quasiquote];
        keywords.into_iter().find(|&special| self.scopes.is_keyword(keyword, scope, special))
    }

    /// The elements in front of a tail, which comes with its code unless it is a literal.
    fn quasi_elements(
        &mut self,
        items: &[Syntax],
        (tail, code): (&Syntax, Option<Expr>),
        level: usize,
        scope: ScopeId,
    ) -> Result<Option<Expr>> {
        let mut elements = Vec::with_capacity(items.len());
        for item in items {
            elements.push(match item.as_list() {
                Some(form)
                    if level == 0 && self.quasi_keyword(form, scope) == Some(Special::UnquoteSplicing) =>
                {
                    Element::Spliced(self.expression(&form[1], scope)?)
                }
                _ => self.quasi(item, level, scope)?.map_or(Element::Literal, Element::Computed),
            });
        }
        let mut rest = match code {
            Some(code) => code,
            None => {
                let Some(last) = elements.iter().rposition(|element| !matches!(element, Element::Literal))
                else {
                    return Ok(None);
                };
                elements.truncate(last + 1);
                self.quotation(&Syntax::dotted(items[last + 1..].to_vec(), tail.clone(), tail.span))?
            }
        };
        self.budget.deepen(elements.len(), tail.span)?;
        for (item, element) in items.iter().zip(elements).rev() {
            let (procedure, first) = match element {
                Element::Literal => ("cons", self.quotation(item)?),
                Element::Computed(value) => ("cons", value),
                // At the end of a list, nothing needs to be copied.
                Element::Spliced(list) if matches!(rest.kind, ExprKind::Constant(Constant::Nil)) => {
                    rest = list;
                    continue;
                }
                Element::Spliced(list) => ("append", list),
            };
            rest = self.library_call(procedure, vec![first, rest], item.span);
        }
        Ok(Some(rest))
    }
}

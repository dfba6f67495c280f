//! Names that are probably not what their author meant.

use super::Assembler;
use super::expression::Expression;
use super::lexer::Span;
use super::names::Name;
use super::problem::Problem;
use crate::{Instruction, SymbolKind, is_one_slip_apart};

impl Assembler<'_> {
    /// Warns of a new variable that looks like a predefined name.
    pub(super) fn check_new_variable(&mut self, name: Name, place: Span) {
        let text = self.names.text(name);
        let mut predefined = self.image.board.predefined().iter().map(|known| known.0);
        let help = match predefined.find(|known| known.eq_ignore_ascii_case(text)) {
            Some(known) => format!("names are case-sensitive: the predefined one is `{known}`"),
            None if text == "KEYBOARD" => "the keyboard is `KBD`".to_owned(),
            None if text.strip_prefix('R').is_some_and(|number| number.parse::<u16>().is_ok()) => {
                "only R0 to R15 are predefined".to_owned()
            }
            None => return,
        };
        self.report(Problem::new(place, format!("`{text}` becomes a new variable")).help(help).warning());
    }

    /// Warns if the word at `index` loads a variable's address, and the next one jumps there.
    /// The flat board can run code in RAM, so there it may be meant.
    pub(super) fn check_jump_target(&mut self, index: usize, target: &Expression) {
        let Some(name) = target.as_name() else { return };
        let jumps = self.image.words.get(index + 1).is_some_and(|&next| Instruction(next).jumps());
        if !jumps
            || self.image.board.design().has_one_address_space
            || self.symbols.kind(name) != Some(SymbolKind::Variable)
        {
            return;
        }
        let text = self.names.text(name);
        let help = match self.similar(text) {
            Some(similar) if !self.image.board.predefined().iter().any(|known| known.0 == text) => {
                format!("did you mean `{similar}`?")
            }
            _ => format!(
                "define a label `({text})`, or put `A=M` before the jump to go where the variable points"
            ),
        };
        let message = format!("a jump to `{text}`, which is a variable and not a label");
        self.report(Problem::new(target.span, message).help(help).warning());
    }

    /// The error for a name that has no value in the second pass.
    pub(super) fn undefined(&self, name: Name, span: Span) -> Problem {
        let text = self.names.text(name);
        if self.symbols.kind(name).is_some() {
            return Problem::new(
                span,
                format!("a variable's size cannot depend on `{text}`, which comes after it"),
            );
        }
        Problem::new(span, format!("`{text}` is not defined")).help(match self.similar(text) {
            _ if self.names.is_local(name) => "a local label is defined in the macro that uses it".to_owned(),
            Some(similar) => format!("did you mean `{similar}`?"),
            None => format!(
                "define a label `({text})`, a variable `.var {text}` or a constant `.const {text} = ...`"
            ),
        })
    }

    /// Another defined name that differs from `text` in case, or by one slip of the fingers.
    fn similar(&self, text: &str) -> Option<&str> {
        let others = || self.symbols.all(&self.names).filter(|&other| other != text);
        others()
            .find(|other| other.eq_ignore_ascii_case(text))
            .or_else(|| others().find(|other| text.len() > 3 && is_one_slip_apart(text, other)))
    }
}

//! Compile errors: as the stages raise them, and as the user reads them.

use crate::source::{Sources, Span};

pub type Result<T> = std::result::Result<T, Diagnostic>;

/// Why a program could not be compiled. It displays as each mistake with its file, line and a caret.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{text}")]
pub struct Error {
    text: String,
}

/// One or more mistakes, whose places are still spans.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    mistakes: Vec<Mistake>,
}

#[derive(Clone, Debug)]
struct Mistake {
    message: String,
    span: Option<Span>,
    notes: Vec<(Span, String)>,
    help: Option<String>,
}

impl Diagnostic {
    /// A mistake that has no place in any file.
    pub fn new(message: impl Into<String>) -> Self {
        Self { mistakes: vec![Mistake { message: message.into(), span: None, notes: Vec::new(), help: None }] }
    }

    pub fn at(span: Span, message: impl Into<String>) -> Self {
        let mut diagnostic = Self::new(message);
        diagnostic.last().span = Some(span);
        diagnostic
    }

    /// Shows a second place that explains the mistake.
    pub fn note(mut self, span: Span, message: impl Into<String>) -> Self {
        self.last().notes.push((span, message.into()));
        self
    }

    /// Says what to do about the mistake.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.last().help = Some(help.into());
        self
    }

    /// Both diagnostics as one.
    pub fn and(mut self, other: Self) -> Self {
        self.mistakes.extend(other.mistakes);
        self
    }

    pub fn render(&self, sources: &Sources) -> Error {
        let place = |span: Span| format!("\n --> {}:{}", sources.name(span.file), sources.line(span));
        let mut text = String::new();
        for mistake in &self.mistakes {
            text += &format!("error: {}{}\n", mistake.message, mistake.span.map(place).unwrap_or_default());
            for (span, note) in &mistake.notes {
                text += &format!("note: {note}{}\n", place(*span));
            }
            text.extend(mistake.help.iter().map(|help| format!("help: {help}\n")));
        }
        Error { text: text.trim_end().to_owned() }
    }

    fn last(&mut self) -> &mut Mistake {
        self.mistakes.last_mut().expect("a diagnostic is never empty")
    }
}

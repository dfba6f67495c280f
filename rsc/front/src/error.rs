//! Compile errors: as the stages raise them, and as the user reads them.

use hack_assembler::Diagnostic as Drawn;

use crate::limits;
use crate::source::{Sources, Span};

pub type Result<T> = std::result::Result<T, Diagnostic>;

/// Why a program could not be compiled. It displays as each mistake with its file, line and a caret.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", self.render(false))]
pub struct Error {
    mistakes: Vec<Drawn>,
}

impl Error {
    /// Each mistake, with its places.
    pub fn diagnostics(&self) -> &[Drawn] {
        &self.mistakes
    }

    /// Draws the messages, in a terminal's colours if asked. Each starts with `error:`.
    pub fn render(&self, colour: bool) -> String {
        self.mistakes.iter().map(|mistake| mistake.render(colour)).collect::<Vec<_>>().join("\n")
    }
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
        Self {
            mistakes: vec![Mistake { message: message.into(), span: None, notes: Vec::new(), help: None }],
        }
    }

    pub fn at(span: Span, message: impl Into<String>) -> Self {
        Self::perhaps_at(Some(span), message)
    }

    pub fn perhaps_at(span: Option<Span>, message: impl Into<String>) -> Self {
        let mut diagnostic = Self::new(message);
        diagnostic.last().span = span;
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

    /// Fails with the first few of the diagnostics as one, if there are any.
    pub fn check(diagnostics: impl IntoIterator<Item = Self>) -> Result<()> {
        let mut mistakes: Vec<_> =
            diagnostics.into_iter().flat_map(|each| each.mistakes).take(limits::MISTAKES).collect();
        mistakes.sort_by_key(|mistake| mistake.span.map(|span| (span.file, span.start)));
        if mistakes.is_empty() { Ok(()) } else { Err(Self { mistakes }) }
    }

    pub fn render(&self, sources: &Sources) -> Error {
        Error {
            mistakes: self
                .mistakes
                .iter()
                .map(|mistake| mistake.draw(Drawn::error(&mistake.message), sources))
                .collect(),
        }
    }

    pub fn render_warning(&self, sources: &Sources) -> String {
        Error { mistakes: self.as_warnings(sources) }.render(false)
    }

    pub fn as_warnings(&self, sources: &Sources) -> Vec<Drawn> {
        self.mistakes.iter().map(|mistake| mistake.draw(Drawn::warning(&mistake.message), sources)).collect()
    }

    fn last(&mut self) -> &mut Mistake {
        self.mistakes.last_mut().expect("a diagnostic is never empty")
    }
}

impl Mistake {
    fn draw(&self, mut drawn: Drawn, sources: &Sources) -> Drawn {
        let notes = self.notes.iter().map(|(span, note)| (*span, note.as_str()));
        for (span, label) in self.span.map(|span| (span, "")).into_iter().chain(notes) {
            let range = span.start as usize..span.end as usize;
            drawn = drawn.at(sources.name(span.file), &sources.text(span.file), range, label);
        }
        self.help.iter().fold(drawn, Drawn::help)
    }
}

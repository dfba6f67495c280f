//! Messages that show their place in a file with a caret.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// An error, a warning or a note, with the lines that it is about. `Display` draws it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    severity: Severity,
    message: String,
    excerpts: Vec<Excerpt>,
    help: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Severity {
    Error,
    Warning,
    Note,
}

/// One line of a file, with a part of it marked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Excerpt {
    /// The file's name.
    pub file: String,
    /// The line's number, from 1.
    pub number: usize,
    /// The line's text.
    pub line: String,
    /// The bytes of the line that are marked.
    pub marked: Range<usize>,
    /// What is said about them. It may be empty.
    pub label: String,
}

impl Diagnostic {
    /// An error that has no place yet.
    pub fn error(message: impl Into<String>) -> Self {
        Diagnostic { severity: Severity::Error, message: message.into(), excerpts: Vec::new(), help: None }
    }

    /// A warning that has no place yet.
    pub fn warning(message: impl Into<String>) -> Self {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(message) }
    }

    /// A remark on something that is no mistake. It has no place yet.
    pub fn note(message: impl Into<String>) -> Self {
        Diagnostic { severity: Severity::Note, ..Diagnostic::error(message) }
    }

    /// Marks the bytes `span` of a file's `text`. The first place gets the carets, later ones a dashed line.
    #[must_use]
    pub fn at(mut self, file: &str, text: &str, span: Range<usize>, label: &str) -> Self {
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |length| start + length);
        let end = text.ceil_char_boundary(span.end.clamp(start, line_end));
        self.excerpts.push(Excerpt {
            file: file.to_owned(),
            number: 1 + text[..line_start].bytes().filter(|&byte| byte == b'\n').count(),
            line: text[line_start..line_end].to_owned(),
            marked: start - line_start..end - line_start,
            label: label.to_owned(),
        });
        self
    }

    /// Adds a hint about what to write instead.
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Whether this is an error, and not a warning or a note.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The first line's text, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The places that it is about, of which the first is the main one.
    pub fn excerpts(&self) -> &[Excerpt] {
        &self.excerpts
    }

    /// What [`help`](Self::help) has added.
    pub fn hint(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// Draws the message, in a terminal's colours if asked. It has no final newline.
    pub fn render(&self, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut group = Group::with_title(level.primary_title(&self.message));
        for (index, excerpt) in self.excerpts.iter().enumerate() {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let mark = kind
                .span(excerpt.marked.clone())
                .label((!excerpt.label.is_empty()).then_some(&excerpt.label));
            let snippet = Snippet::source(&excerpt.line).path(&excerpt.file).line_start(excerpt.number);
            group = group.element(snippet.annotation(mark));
        }
        let group = group.elements(self.help.iter().map(|help| Level::HELP.message(help)));
        if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for Diagnostic {}

/// Whether one letter is added, dropped or changed, or two are swapped: near enough for "did you mean".
pub fn is_one_slip_apart(written: &str, known: &str) -> bool {
    // The lengths rule out most names, and very long ones, without the quadratic comparison.
    written.len().abs_diff(known.len()) <= 4
        && written.len() <= 256
        && strsim::osa_distance(written, known) == 1
}

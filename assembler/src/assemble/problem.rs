//! Errors and warnings, gathered in any order and given back in the order of the source.

use std::collections::{HashMap, HashSet};

use super::lexer::Span;
use crate::error::{ERROR_LIMIT, counted};
use crate::{Diagnostic, Source};

/// Where in the assembly a statement came.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Context {
    /// How many statements came before it.
    pub order: u32,
    /// The outermost macro call that it is a part of.
    pub call: Option<Span>,
}

/// Boxed, because nearly every function here may return one.
#[derive(Debug)]
pub(super) struct Problem(Box<Details>);

#[derive(Debug)]
struct Details {
    severity: Severity,
    message: String,
    span: Span,
    other: Option<(Span, &'static str)>,
    help: Option<String>,
    /// On how many later lines the same thing is written.
    repeats: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Severity {
    Warning,
    Error,
    /// An error after which there is no sense in going on.
    Fatal,
}

impl Problem {
    pub(super) fn new(span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Problem(Box::new(Details {
            severity: Severity::Error,
            message,
            span,
            other: None,
            help: None,
            repeats: 0,
        }))
    }

    pub(super) fn warning(mut self) -> Self {
        self.0.severity = Severity::Warning;
        self
    }

    pub(super) fn fatal(mut self) -> Self {
        self.0.severity = Severity::Fatal;
        self
    }

    pub(super) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Shows a second place.
    pub(super) fn also(mut self, span: Span, label: &'static str) -> Self {
        self.0.other = Some((span, label));
        self
    }

    fn into_diagnostic(self, context: Context, sources: &[Source]) -> Diagnostic {
        let Details { severity, message, span, other, help, repeats } = *self.0;
        let label = if repeats == 0 {
            String::new()
        } else {
            format!("here and on {}", counted(repeats, "more line"))
        };
        let mut diagnostic = match severity {
            Severity::Warning => Diagnostic::warning(message),
            Severity::Error | Severity::Fatal => Diagnostic::error(message),
        };
        let call =
            context.call.filter(|call| !call.shares_line(span)).map(|call| (call, "in this macro call"));
        for (span, label) in [Some((span, label.as_str())), other, call].into_iter().flatten() {
            let source = &sources[span.file as usize];
            diagnostic = diagnostic.at(&source.name, &source.text, span.range(), label);
        }
        match help {
            Some(help) => diagnostic.help(help),
            None => diagnostic,
        }
    }
}

#[derive(Default)]
pub(super) struct Problems {
    found: Vec<(Problem, Context)>,
    /// A mistake in a macro is told once, however often the macro is called.
    seen: HashSet<(Span, String)>,
    /// The place in `found` of each message that is told only once.
    told_once: HashMap<String, usize>,
    errors: usize,
    is_fatal: bool,
}

impl Problems {
    pub(super) fn add(&mut self, problem: Problem, context: Context) {
        let severity = problem.0.severity;
        let is_surplus = severity == Severity::Warning && self.found.len() - self.errors >= ERROR_LIMIT;
        if self.must_stop() || is_surplus || !self.seen.insert((problem.0.span, problem.0.message.clone())) {
            return;
        }
        self.errors += usize::from(severity != Severity::Warning);
        self.is_fatal = severity == Severity::Fatal;
        self.found.push((problem, context));
    }

    /// Adds a problem, or counts it as a repeat of the one that has the same message.
    pub(super) fn add_once(&mut self, problem: Problem, context: Context) {
        if let Some(&index) = self.told_once.get(&problem.0.message) {
            let first = &mut self.found[index].0.0;
            let is_new_line = self.seen.insert((problem.0.span, problem.0.message));
            first.repeats += usize::from(is_new_line);
            return;
        }
        let (message, index) = (problem.0.message.clone(), self.found.len());
        self.add(problem, context);
        if self.found.len() > index {
            self.told_once.insert(message, index);
        }
    }

    pub(super) fn must_stop(&self) -> bool {
        self.is_fatal || self.errors == ERROR_LIMIT
    }

    pub(super) fn into_diagnostics(mut self, sources: &[Source]) -> Vec<Diagnostic> {
        self.found.sort_by_key(|(_, context)| context.order);
        let last = (self.errors == ERROR_LIMIT)
            .then(|| Diagnostic::error(format!("stopped after {ERROR_LIMIT} errors")));
        self.found
            .into_iter()
            .map(|(problem, context)| problem.into_diagnostic(context, sources))
            .chain(last)
            .collect()
    }
}

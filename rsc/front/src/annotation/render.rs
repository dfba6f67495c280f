//! Writes a host's source with only its live parts.

use std::rc::Rc;

use super::expression::{Backend, Call, Evaluator};
use super::features::Features;
use super::host_file::{HostFile, Source};
use super::template::{Block, Item, Kind, Line, Node};
use crate::error::Diagnostic;
use crate::ir::Constant;
use crate::source::Span;

/// A specialised host source, which remembers where each part came from.
#[derive(Clone, Debug, Default)]
pub struct Rendered {
    pieces: Vec<Piece>,
}

#[derive(Clone, Debug)]
struct Piece {
    text: String,
    origin: Span,
    role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Code,
    /// An annotation's own text.
    Markup,
    /// A computed value, such as the RIBN. No `replace` around it may change it.
    Data,
}

impl Rendered {
    /// The source, with its annotations still in their comments.
    pub fn text(&self) -> String {
        self.pieces.iter().map(|piece| piece.text.as_str()).collect()
    }

    /// Each line with the line that it came from, and without annotations.
    ///
    /// A comment that starts with `comment` and held only an annotation goes, and so does a line left empty by that.
    pub fn clean_lines(&self, comment: &str) -> Vec<(String, Span)> {
        let mut lines = Vec::new();
        let (mut line, mut annotated) = (String::new(), false);
        for piece in &self.pieces {
            if piece.role == Role::Markup {
                annotated = true;
                continue;
            }
            for part in piece.text.split_inclusive('\n') {
                line += part;
                if part.ends_with('\n') {
                    line.pop();
                    let code = line.trim_end();
                    let code = if annotated { code.trim_end_matches(comment).trim_end() } else { &line };
                    if !(annotated && code.is_empty()) {
                        lines.push((code.to_owned(), piece.origin));
                    }
                    (line, annotated) = (String::new(), false);
                }
            }
        }
        lines
    }

    /// The text of [`Self::clean_lines`].
    pub fn clean_text(&self, comment: &str) -> String {
        self.clean_lines(comment).into_iter().map(|(line, _)| line + "\n").collect()
    }
}

impl HostFile {
    /// Specialises the source. `primitives` are the live ones in number order, for `primitives` blocks.
    pub fn render(
        &self,
        features: &Features,
        primitives: &[String],
        backend: &mut Backend,
    ) -> Result<Rendered, Diagnostic> {
        let mut renderer =
            Renderer { host: self, features, primitives, backend, pieces: Vec::new(), open: Vec::new() };
        renderer.nodes(&self.nodes)?;
        Ok(Rendered { pieces: renderer.pieces })
    }

    /// Shows the backend the calls that rendering will make, before the values that they lead to are known.
    pub fn dry_run(&self, features: &Features, backend: &mut Backend) -> Result<(), Diagnostic> {
        fn visit(nodes: &[Node], features: &Features, backend: &mut Backend) -> Result<(), Diagnostic> {
            for node in nodes {
                let Node::Block(block) = node else { continue };
                match &block.kind {
                    Kind::Feature { condition, .. } if !condition.holds(features) => continue,
                    Kind::Replace { pattern, value } => {
                        // Only the backend's own complaints count: a feature may well have no value yet.
                        let mut complaint = None;
                        let mut watched =
                            |call: &Call| backend(call).inspect(|answer| complaint = answer.clone().err());
                        let _ = Evaluator { features, backend: &mut watched, pattern }.text(value);
                        complaint.map_or(Ok(()), |message| Err(block.opener.error(message)))?;
                    }
                    _ => {}
                }
                visit(&block.rest, features, backend)?;
            }
            Ok(())
        }
        visit(&self.nodes, features, backend)
    }
}

struct Renderer<'a, 'b> {
    host: &'a HostFile,
    features: &'a Features,
    primitives: &'a [String],
    backend: &'a mut Backend<'b>,
    pieces: Vec<Piece>,
    /// The blocks being written. A program's text could name the location that it is attached to.
    open: Vec<Rc<Block>>,
}

impl Renderer<'_, '_> {
    fn push(&mut self, text: &str, origin: &Span, role: Role) {
        if !text.is_empty() {
            self.pieces.push(Piece { text: text.to_owned(), origin: *origin, role });
        }
    }

    fn line(&mut self, line: &Line) {
        let Line { text, origin, markup } = line;
        let rest = markup.clone().map_or(text.as_str(), |markup| {
            self.push(&text[..markup.start], origin, Role::Code);
            self.push(&text[markup.clone()], origin, Role::Markup);
            &text[markup.end..]
        });
        self.push(&format!("{rest}\n"), origin, Role::Code);
    }

    fn nodes(&mut self, nodes: &[Node]) -> Result<(), Diagnostic> {
        for node in nodes {
            match node {
                Node::Line(line) => self.line(line),
                Node::Block(block) if self.open.iter().any(|open| Rc::ptr_eq(open, block)) => {
                    return Err(block.opener.error("this annotation's output would contain itself"));
                }
                Node::Block(block) => {
                    self.open.push(block.clone());
                    self.block(block)?;
                    self.open.pop();
                }
            }
        }
        Ok(())
    }

    fn whole(&mut self, block: &Block) -> Result<(), Diagnostic> {
        self.line(&block.opener);
        self.nodes(&block.rest)
    }

    fn block(&mut self, block: &Rc<Block>) -> Result<(), Diagnostic> {
        match &block.kind {
            Kind::Feature { condition, .. } if condition.holds(self.features) => self.whole(block),
            Kind::Primitive { name, .. } if self.features.is_on(name) && !self.host.is_redefined(name) => {
                self.whole(block)
            }
            Kind::Feature { .. } | Kind::Primitive { .. } => Ok(()),
            Kind::Use => self.whole(block),
            Kind::Primitives(items) => self.table(block, items),
            Kind::Replace { pattern, value } => self.replace(block, pattern, value),
            Kind::Location(name) => {
                let (host, features) = (self.host, self.features);
                host.attachments
                    .iter()
                    .filter(|attachment| attachment.location == *name && attachment.condition.holds(features))
                    .try_for_each(|attachment| self.nodes(&attachment.nodes))
            }
        }
    }

    fn table(&mut self, table: &Rc<Block>, items: &[Item]) -> Result<(), Diagnostic> {
        let origin = &table.opener.origin;
        // In Ribbit's files, what follows `head` or `body` goes on its last line, even into a comment.
        let keeps_line_ends = self.host.began_as_ours();
        for (index, name) in self.primitives.iter().enumerate() {
            // A host may have several tables, and several versions of a primitive under different features.
            let in_this_table =
                |source: &Source| matches!(source, Source::Table(owner, _) if Rc::ptr_eq(owner, table));
            let definition = (self.host.primitives.iter().filter(|primitive| primitive.name == *name))
                .min_by_key(|primitive| {
                    (!in_this_table(&primitive.source), !primitive.guard.holds(self.features))
                });
            let source = match definition.map(|primitive| &primitive.source) {
                Some(Source::InPlace) => continue,
                Some(source) => source,
                None => return Err(table.opener.error(format!("the host has no primitive `{name}`"))),
            };
            for item in items {
                let start = self.pieces.len();
                match (item, source) {
                    (Item::Text(text), _) => self.push(text, origin, Role::Code),
                    (Item::Index, _) => self.push(&index.to_string(), origin, Role::Code),
                    (Item::Head, Source::Table(_, block)) => self.line(&block.opener),
                    (Item::Body, Source::Table(_, block)) if block.rest.is_empty() => {
                        self.line(&block.opener)
                    }
                    (Item::Body, Source::Table(_, block)) => self.nodes(&block.rest)?,
                    (Item::Body, Source::Program(nodes)) => self.nodes(nodes)?,
                    (Item::Head | Item::Body, _) => {}
                }
                if matches!(item, Item::Head | Item::Body)
                    && !keeps_line_ends
                    && let Some(last) = self.pieces[start..].last_mut()
                    && last.text.ends_with('\n')
                {
                    last.text.pop();
                }
            }
            // A line comes from where its end does.
            if let Some(last) =
                self.pieces.last().filter(|last| !keeps_line_ends || !last.text.ends_with('\n'))
            {
                let origin = last.origin;
                self.push("\n", &origin, Role::Code);
            }
        }
        Ok(())
    }

    fn replace(&mut self, block: &Block, pattern: &str, expression: &Constant) -> Result<(), Diagnostic> {
        let mut evaluator = Evaluator { features: self.features, backend: self.backend, pattern };
        let value = evaluator.text(expression).map_err(|message| block.opener.error(message))?;
        let value_role = if matches!(expression, Constant::List(..)) { Role::Data } else { Role::Code };

        let start = self.pieces.len();
        self.whole(block)?;
        let mut body = self.pieces.split_off(start);
        // The annotation holds the pattern too. A second copy of the value could end the comment around it.
        if let Some(markup) = body.iter_mut().find(|piece| piece.role == Role::Markup) {
            markup.text.clear();
        }
        for piece in body {
            if piece.role != Role::Code {
                self.pieces.push(piece);
                continue;
            }
            for (index, part) in piece.text.split(pattern).enumerate() {
                if index > 0 {
                    self.push(&value, &piece.origin, value_role);
                }
                self.push(part, &piece.origin, Role::Code);
            }
        }
        Ok(())
    }
}

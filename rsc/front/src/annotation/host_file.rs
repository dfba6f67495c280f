//! A host's source, with what the program adds to it: its primitives, and which features need which.

use std::ffi::OsString;
use std::rc::Rc;

use super::features::{Condition, Features, canonical_name};
use super::template::{self, Block, Kind, Node};
use crate::error::Diagnostic;
use crate::source::{Sources, Span};

/// The primitives of a host that declares none, in number order, each with its number of arguments.
const STANDARD_PRIMITIVES: [(&str, usize); 21] = [
    ("##rib", 3),
    ("##id", 1),
    ("##arg1", 2),
    ("##arg2", 2),
    ("##close", 1),
    ("##rib?", 1),
    ("##field0", 1),
    ("##field1", 1),
    ("##field2", 1),
    ("##field0-set!", 2),
    ("##field1-set!", 2),
    ("##field2-set!", 2),
    ("##eqv?", 2),
    ("##<", 2),
    ("##+", 2),
    ("##-", 2),
    ("##*", 2),
    ("##quotient", 2),
    ("##getchar", 0),
    ("##putchar", 1),
    ("##exit", 1),
];

/// An annotated host source. The default one is empty, and has the standard primitives.
#[derive(Clone, Debug, Default)]
pub struct HostFile {
    /// What the program adds to the command that compiles the source, such as libraries to link.
    pub compiler_arguments: Vec<OsString>,
    pub(super) nodes: Vec<Node>,
    pub(super) primitives: Vec<Primitive>,
    pub(super) attachments: Vec<Attachment>,
    rules: Vec<Rule>,
    emulated: Vec<(String, usize)>,
    tables: usize,
    warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub(super) struct Primitive {
    pub name: String,
    arity: usize,
    /// The conditions of the blocks around it.
    pub guard: Condition,
    pub source: Source,
}

#[derive(Clone, Debug)]
pub(super) enum Source {
    /// A `primitive` annotation outside any `primitives` block: it is kept or dropped where it stands.
    InPlace,
    /// A `primitive` annotation in the given `primitives` block.
    Table(Rc<Block>, Rc<Block>),
    /// A `define-primitive`.
    Program(Vec<Node>),
}

/// Text that a `define-feature` attaches to a location.
#[derive(Clone, Debug)]
pub(super) struct Attachment {
    pub condition: Condition,
    pub location: String,
    pub nodes: Vec<Node>,
}

/// When the condition holds, the features come on.
#[derive(Clone, Debug)]
struct Rule {
    condition: Condition,
    uses: Vec<String>,
    /// The annotation or the form that says so.
    place: Span,
}

impl HostFile {
    /// Parses one of the `sources`.
    pub fn parse(sources: &Sources, file: u32) -> Result<Self, Diagnostic> {
        let text = sources.text(file);
        let mut next = 0;
        let lines = text.split_inclusive('\n').map(|line| {
            let start = next;
            next += line.len() as u32;
            let line = line.trim_end_matches(['\r', '\n']);
            (line, Span { file, start, end: start + line.len() as u32 })
        });
        let mut host = Self::default();
        let nodes = template::parse(lines, &mut host.warnings)?;
        host.survey(&nodes, &mut Vec::new(), None);
        host.nodes = nodes;
        Ok(host)
    }

    /// Adds a primitive, in place of any with that name.
    pub(super) fn add_primitive(
        &mut self,
        name: &str,
        arity: usize,
        uses: &[String],
        texts: &[(String, Span)],
        place: Span,
    ) -> Result<(), Diagnostic> {
        let name = canonical_name(name);
        let live = Condition::Feature(name.clone());
        let nodes = self.add_text(texts, &live)?;
        self.add_rule(live, uses, place);
        self.primitives.retain(|primitive| primitive.name != name);
        let guard = Condition::And(Vec::new());
        self.primitives.push(Primitive { name, arity, guard, source: Source::Program(nodes) });
        Ok(())
    }

    /// Claims a primitive that the back end will write out of the program before the file is rendered.
    pub fn emulate_primitive(&mut self, name: &str, arity: usize) {
        self.emulated.push((name.to_owned(), arity));
    }

    /// Attaches text to a location, for when the condition holds.
    pub(crate) fn attach(
        &mut self,
        condition: &Condition,
        location: &str,
        texts: &[(String, Span)],
    ) -> Result<(), Diagnostic> {
        let nodes = self.add_text(texts, condition)?;
        self.attachments.push(Attachment {
            condition: condition.clone(),
            location: location.to_owned(),
            nodes,
        });
        Ok(())
    }

    /// Forgets the primitives that `use` a feature, so that the library's own definitions serve.
    pub fn withhold_primitives(&mut self, feature: &str) {
        let users = self.rules.iter().filter(|rule| rule.uses.iter().any(|used| used == feature));
        self.primitives
            .retain(|primitive| !users.clone().any(|rule| rule.condition.mentions(&primitive.name)));
    }

    /// Whether it has a `primitives` block. Without one, numbers are fixed and a program cannot add a primitive.
    pub fn has_primitive_table(&self) -> bool {
        self.tables > 0
    }

    /// The primitives' names, in order of definition.
    pub fn primitive_names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = Vec::new();
        if !self.has_primitive_table() {
            names.extend(STANDARD_PRIMITIVES.iter().map(|(name, _)| name));
        }
        for primitive in &self.primitives {
            if !names.contains(&primitive.name.as_str()) {
                names.push(&primitive.name);
            }
        }
        names
    }

    pub fn has_primitive(&self, name: &str) -> bool {
        self.primitive_arity(name).is_some()
    }

    /// Whether the program has a `define-primitive` with this name.
    pub fn is_redefined(&self, name: &str) -> bool {
        self.primitives.iter().any(|found| found.name == name && matches!(found.source, Source::Program(_)))
    }

    /// Whether only the program has a primitive with this name.
    pub fn is_added(&self, name: &str) -> bool {
        let mut found = self.primitives.iter().filter(|found| found.name == name).peekable();
        found.peek().is_some() && found.all(|found| matches!(found.source, Source::Program(_)))
    }

    /// How many arguments a primitive takes. Annotations often misstate it, so the standard ones are not asked.
    pub fn primitive_arity(&self, name: &str) -> Option<usize> {
        let name = canonical_name(name);
        let standard =
            STANDARD_PRIMITIVES.iter().find(|(standard, _)| *standard == name).map(|(_, arity)| *arity);
        match self.primitives.iter().find(|primitive| primitive.name == name) {
            Some(primitive) => Some(standard.unwrap_or(primitive.arity)),
            None => (self.emulated.iter().find(|(emulated, _)| *emulated == name).map(|(_, arity)| *arity))
                .or(standard.filter(|_| !self.has_primitive_table())),
        }
    }

    /// Whether any condition looks at the feature, or any `use` names it: the sign that the host honours it.
    pub fn knows(&self, feature: &str) -> bool {
        self.rules
            .iter()
            .any(|rule| rule.condition.mentions(feature) || rule.uses.iter().any(|used| used == feature))
    }

    /// Only the built-in hosts and copies of them know these features.
    pub fn began_as_ours(&self) -> bool {
        self.knows("minify") || self.knows("bound-primitives")
    }

    /// Each name in a `use` list that is no primitive and in no condition, with the condition and place of its list.
    pub fn unanswered_uses(&self) -> impl Iterator<Item = (&str, &Condition, Span)> {
        let is_answered = |name: &str| {
            self.has_primitive(name) || self.rules.iter().any(|rule| rule.condition.mentions(name))
        };
        (self.rules.iter())
            .flat_map(|rule| rule.uses.iter().map(move |name| (name.as_str(), &rule.condition, rule.place)))
            .filter(move |(name, ..)| !is_answered(name))
    }

    /// Turns on all that follows from the features that are on, and says whether anything changed.
    ///
    /// A primitive is made live by turning on its name. Conditions with a `not` are left for [`Self::settle`],
    /// so this is safe to call while more features may still come on.
    pub fn propagate(&self, features: &mut Features) -> bool {
        let mut changed = false;
        for name in ["##rib", "##id", "##arg1"] {
            changed |= self.has_primitive(name) && features.enable(name);
        }
        while self.rules.iter().any(|rule| rule.condition.is_monotonic() && rule.apply(features)) {
            changed = true;
        }
        changed
    }

    /// Like [`Self::propagate`], with every condition.
    pub fn settle(&self, features: &mut Features) -> bool {
        let mut changed = self.propagate(features);
        while self.rules.iter().any(|rule| rule.apply(features)) {
            self.propagate(features);
            changed = true;
        }
        changed
    }

    /// Annotations that are odd but could be carried out.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    pub(super) fn add_rule(&mut self, condition: Condition, uses: &[String], place: Span) {
        let uses = uses.iter().map(|name| canonical_name(name)).collect();
        self.rules.push(Rule { condition, uses, place });
    }

    /// Parses a program's host text, of which each string starts a line.
    fn add_text(&mut self, texts: &[(String, Span)], guard: &Condition) -> Result<Vec<Node>, Diagnostic> {
        let lines = texts.iter().flat_map(|(text, span)| text.lines().map(|line| (line, *span)));
        let nodes = template::parse(lines, &mut self.warnings)?;
        self.survey(&nodes, &mut vec![guard.clone()], None);
        Ok(nodes)
    }

    /// Notes the primitives, rules and locations in `nodes`, which are inside `guards` and perhaps a `table`.
    fn survey(&mut self, nodes: &[Node], guards: &mut Vec<Condition>, table: Option<&Rc<Block>>) {
        for node in nodes {
            let Node::Block(block) = node else { continue };
            let depth = guards.len();
            let mut inner_table = table;
            match &block.kind {
                Kind::Feature { condition, uses } => {
                    guards.push(condition.clone());
                    self.add_rule(Condition::And(guards.clone()), uses, block.opener.origin);
                }
                Kind::Primitive { name, arity, uses } => {
                    let source =
                        table.map_or(Source::InPlace, |table| Source::Table(table.clone(), block.clone()));
                    let guard = Condition::And(guards.clone());
                    self.primitives.push(Primitive { name: name.clone(), arity: *arity, guard, source });
                    guards.push(Condition::Feature(name.clone()));
                    self.add_rule(Condition::And(guards.clone()), uses, block.opener.origin);
                }
                Kind::Primitives(_) => {
                    self.tables += 1;
                    inner_table = Some(block);
                }
                Kind::Location(_) | Kind::Replace { .. } | Kind::Use => {}
            }
            self.survey(&block.rest, guards, inner_table);
            guards.truncate(depth);
        }
    }
}

impl Rule {
    fn apply(&self, features: &mut Features) -> bool {
        !self.uses.is_empty()
            && self.condition.holds(features)
            && self.uses.iter().filter(|name| features.enable(name)).count() > 0
    }
}

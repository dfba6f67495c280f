//! What the expander hands to analysis: a program whose names are not yet linked, and whose dead code is still there.

use rustc_hash::FxHashMap;

use crate::annotation::Condition;
use crate::ir::{Constant, Expr, ExprKind, Global, GlobalId, Lambda, Program};
use crate::source::Span;

#[derive(Default)]
pub struct Unit {
    pub program: Program,
    /// What else is known of each of the program's globals.
    pub facts: Vec<GlobalFacts>,
    /// The library's globals, by name.
    pub library: FxHashMap<String, GlobalId>,
    /// The program starts with an import, so what it does not define is not `eval`'s to change.
    pub imports: bool,
}

#[derive(Default)]
pub struct GlobalFacts {
    pub role: Role,
    pub is_defined: bool,
    pub is_set: bool,
    /// Its definition is in one of the library's own files, and may be dropped whatever it computes.
    pub is_built_in: bool,
    /// A primitive of the same name does not take its place.
    pub keeps_definition: bool,
    /// `eval` can name it.
    pub is_public: bool,
    /// The global that the name means further out: in the library, or among the imports.
    pub inherits: Option<GlobalId>,
    /// The bodies that stand for calls of it, one for each number of arguments.
    pub integrables: Vec<Lambda>,
    /// What to tell someone who uses it although it is not defined.
    pub hint: Option<String>,
}

/// `use-feature` and `if-feature` become references to globals of their own, so that liveness reaches them.
#[derive(Default)]
pub enum Role {
    #[default]
    Variable,
    FeatureUse(Vec<(String, Constant)>),
    /// Only ever the test of an `if`.
    FeatureTest(Condition),
}

impl Unit {
    pub fn add_global(&mut self, name: &str, in_library: bool, role: Role) -> GlobalId {
        self.program.globals.push(Global {
            name: name.to_owned(),
            in_library,
            assigned: false,
            in_symbol: false,
        });
        self.facts.push(GlobalFacts { role, ..GlobalFacts::default() });
        GlobalId(self.facts.len() - 1)
    }

    /// The library's procedure that reports a variable with no value, unless it leaves errors unchecked.
    pub fn unbound_handler(&self) -> Option<GlobalId> {
        self.library.get("%unbound-variable").copied().filter(|handler| self.facts[handler.0].is_defined)
    }
}

/// What a variable holds until its definition has run.
pub fn no_value_yet(handler: Option<GlobalId>, span: Span) -> Expr {
    match handler {
        Some(_) => ExprKind::HostConstant(Constant::Symbol("unbound".into())).at(span),
        None => Expr::boolean(false, span),
    }
}

/// Makes a reference to a variable fail if the variable has no value yet.
pub fn check_has_value(reference: &mut Expr, name: &str, handler: Option<GlobalId>) {
    let Some(procedure) = handler else { return };
    let span = reference.span;
    let test = Expr::primitive_call("##eqv?", vec![reference.clone(), no_value_yet(handler, span)], span);
    let name = Expr::constant(Constant::Symbol(name.into()), span);
    let failure = Expr::call(Expr::global(procedure, span), vec![name], span);
    *reference = Expr::conditional(test, failure, reference.take(), span);
}

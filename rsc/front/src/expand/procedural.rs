//! Macros that are Scheme procedures from data to data. Those of `define-macro` and `define-expander` are not hygienic.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Expander;
use super::body::Definition;
use super::macros::Macro;
use super::renaming::Renaming;
use super::scope::{Binding, ScopeId};
use super::special::{Form, Special};
use crate::error::{Diagnostic, Result};
use crate::ir::Constant;
use crate::limits;
use crate::source::Span;
use crate::syntax::{Datum, Identifier, Syntax};
use crate::{MacroRunner, Procedure, Progress, Style};

/// A macro's operands keep their places in its result, and so do their parts down to this depth.
const REMEMBERED_DEPTH: usize = 3;

pub struct ProceduralMacro {
    pub procedure: Procedure,
    pub kind: Kind,
    pub span: Span,
}

pub enum Kind {
    Macro,
    Expander,
    Renaming(Renaming),
}

pub struct CompileTime {
    runner: Option<Box<dyn MacroRunner>>,
    /// The identifiers with aliases that macros have seen, by their symbols.
    aliased: FxHashMap<Rc<str>, Identifier>,
}

impl CompileTime {
    pub fn new(runner: Option<Box<dyn MacroRunner>>) -> Self {
        Self { runner, aliased: FxHashMap::default() }
    }

    fn runner(&mut self) -> std::result::Result<&mut Box<dyn MacroRunner>, String> {
        self.runner
            .as_mut()
            .ok_or_else(|| "the built-in library can have no macros that are procedures".into())
    }

    pub fn symbol_for_alias(&mut self, identifier: &Identifier) -> Constant {
        let symbol: Rc<str> = format!("{}†{}", identifier.name, identifier.alias).into();
        self.aliased.insert(symbol.clone(), identifier.clone());
        Constant::Symbol(symbol)
    }
}

/// The syntax that a macro was given, by the data that stood for it.
type Originals = FxHashMap<Constant, Syntax>;

impl Expander<'_, '_> {
    pub(super) fn give_helpers(&mut self, code: &Syntax, scope: ScopeId) {
        let top = self.scopes.top(scope).0;
        for helper in self.take_helpers(code, scope) {
            // Most are named only in the macro's result. One that is really needed fails when it is called.
            let _ = self.compile_time.runner().and_then(|runner| runner.evaluate(top, &helper.to_constant()));
        }
    }

    /// Evaluates a form that has been made from the code.
    pub(super) fn evaluate_with_helpers(
        &mut self,
        code: &Syntax,
        form: Constant,
        scope: ScopeId,
    ) -> std::result::Result<Procedure, String> {
        self.give_helpers(code, scope);
        self.compile_time.runner()?.evaluate(self.scopes.top(scope).0, &form)
    }

    /// (define-macro (KEYWORD . PARAMETERS) BODY ...), (define-macro KEYWORD PROCEDURE), and `define-expander`
    pub(super) fn procedural_macro(&mut self, form: Form, scope: ScopeId) -> Result<(Identifier, Binding)> {
        let Definition { name, span, .. } = Definition::parse(form)?;
        // (let () (define ...) NAME)
        let symbol = |name: &str| Constant::Symbol(name.into());
        let operands = form.operands.iter().map(Syntax::to_constant);
        let local = Constant::list([symbol("define")].into_iter().chain(operands).collect(), Constant::Nil);
        let code =
            Constant::list(vec![symbol("let"), Constant::Nil, local, symbol(&name.name)], Constant::Nil);
        let procedure = self
            .evaluate_with_helpers(form.syntax, code, scope)
            .map_err(|why| Diagnostic::at(span, format!("cannot define the macro `{}`: {why}", name.name)))?;
        let kind = if form.special == Special::DefineExpander { Kind::Expander } else { Kind::Macro };
        Ok((name, Binding::Macro(Rc::new(Macro::Procedural(ProceduralMacro { procedure, kind, span })))))
    }

    pub(super) fn run_macro(
        &mut self,
        transformer: &ProceduralMacro,
        form: &Syntax,
        scope: ScopeId,
    ) -> Result<Syntax> {
        let keyword = form.split_tail().0.first().and_then(Syntax::as_name).unwrap_or_default();
        let failed = |why: String| {
            Diagnostic::at(form.span, format!("the macro `{keyword}` failed: {why}"))
                .note(transformer.span, "it is defined here")
        };
        self.budget.macro_work += limits::PROCEDURAL_USE_COST;
        let ProceduralMacro { procedure, kind, .. } = transformer;
        let style = match kind {
            Kind::Macro => Style::Operands,
            Kind::Expander => Style::Expander,
            Kind::Renaming(renaming) => {
                self.catch_up_on_helpers(renaming);
                Style::Renaming
            }
        };
        let mut originals = Originals::default();
        let data = self.data_for(form, (kind, scope), 0, &mut originals);
        let mut progress =
            self.compile_time.runner().and_then(|runner| runner.start(procedure, style, &data));
        let mut renamings = 0;
        loop {
            // The interpreter may be left in any state, so no other macro runs after a failure.
            match progress.map_err(|why| self.budget.spend(failed(why)))? {
                Progress::Done(result) => return Ok(self.syntax_for(&result, form.span, &originals)),
                Progress::Asks(question, continuation) => {
                    let question = self.syntax_for(&question, form.span, &originals);
                    let answer = if let Kind::Renaming(renaming) = kind {
                        renamings += 1;
                        if renamings > limits::RENAMINGS {
                            let why = format!("it renames or compares more than {} names", limits::RENAMINGS);
                            return Err(self.budget.spend(failed(why)));
                        }
                        self.answer(renaming, &question, scope)
                    } else {
                        let (expansion, _) =
                            self.nested(form.span, |this| this.expand_macros(&question, scope))?;
                        self.data_for(&expansion, (kind, scope), 0, &mut originals)
                    };
                    progress =
                        self.compile_time.runner().and_then(|runner| runner.resume(&continuation, &answer));
                }
            }
        }
    }

    /// An identifier that a hygienic macro inserted gets a name of its own. A macro that is not hygienic gets the
    /// plain name where that means the same.
    fn data_for(
        &mut self,
        syntax: &Syntax,
        usage: (&Kind, ScopeId),
        depth: usize,
        originals: &mut Originals,
    ) -> Constant {
        let mut parts =
            syntax.parts().map(|part| self.data_for(part, usage, depth + 1, originals)).collect::<Vec<_>>();
        let data = match &syntax.datum {
            Datum::Symbol(identifier) => {
                let (kind, scope) = usage;
                let plain = Identifier::new(identifier.name.clone());
                let is_plain = identifier.alias == 0
                    || !matches!(kind, Kind::Renaming(_))
                        && self.scopes.mean_the_same((identifier, scope), (&plain, scope));
                return if is_plain {
                    Constant::Symbol(plain.name)
                } else {
                    self.compile_time.symbol_for_alias(identifier)
                };
            }
            Datum::List(_) => Constant::list(parts, Constant::Nil),
            Datum::Dotted(..) => {
                let tail = parts.pop().unwrap_or(Constant::Nil);
                Constant::list(parts, tail)
            }
            Datum::Vector(_) => Constant::Vector(parts.into()),
            _ => syntax.to_constant(),
        };
        if matches!(syntax.datum, Datum::String(_)) || (depth <= REMEMBERED_DEPTH && !has_aliases(syntax)) {
            originals.entry(data.clone()).or_insert_with(|| syntax.clone());
        }
        data
    }

    fn syntax_for(&self, data: &Constant, span: Span, originals: &Originals) -> Syntax {
        if let Some(original) = originals.get(data) {
            return original.clone();
        }
        let all = |items: &[Constant]| {
            items.iter().map(|item| self.syntax_for(item, span, originals)).collect::<Vec<_>>()
        };
        let datum = match data {
            Constant::Boolean(value) => Datum::Boolean(*value),
            Constant::Nil => Datum::List([].into()),
            Constant::Unspecified => return Syntax::list([Syntax::symbol("begin", span)], span),
            Constant::Fixnum(value) => Datum::Integer(Rc::new((*value).into())),
            Constant::Bignum(value) => Datum::Integer(Rc::new(value.clone())),
            Constant::Number(number) => Datum::Number(number.clone()),
            Constant::Character(code) => Datum::Character(*code),
            Constant::String(codes) => Datum::String(codes.clone()),
            Constant::Symbol(name) => Datum::Symbol(
                self.compile_time.aliased.get(name).cloned().unwrap_or_else(|| Identifier::new(name.clone())),
            ),
            Constant::List(items, tail) => {
                Syntax::dotted(all(items), self.syntax_for(tail, span, originals), span).datum
            }
            Constant::Vector(items) => Datum::Vector(all(items).into()),
            Constant::Bytevector(bytes) => Datum::Bytevector(bytes.clone()),
        };
        Syntax { datum, span }
    }
}

fn has_aliases(syntax: &Syntax) -> bool {
    syntax.as_identifier().is_some_and(|identifier| identifier.alias != 0) || syntax.parts().any(has_aliases)
}

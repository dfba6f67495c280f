//! `define-macro` and `define-expander`: macros that are Scheme procedures from data to data. They are not hygienic.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Expander;
use super::body::Definition;
use super::macros::Macro;
use super::scope::{Binding, ScopeId};
use super::special::{Form, Special};
use crate::error::{Diagnostic, Result};
use crate::ir::Constant;
use crate::limits;
use crate::source::Span;
use crate::syntax::{Datum, Identifier, Syntax};
use crate::{MacroRunner, Procedure, Progress};

/// A macro's operands keep their places in its result, and so do their parts down to this depth.
const REMEMBERED_DEPTH: usize = 3;

pub struct ProceduralMacro {
    procedure: Procedure,
    /// It takes the whole form and a procedure that expands, not the operands.
    is_expander: bool,
    span: Span,
}

pub struct CompileTime {
    runner: Option<Box<dyn MacroRunner>>,
    /// The program's procedures and `syntax-rules` macros so far. Those that a macro names are evaluated for it.
    helpers: FxHashMap<Rc<str>, Syntax>,
}

impl CompileTime {
    pub fn new(runner: Option<Box<dyn MacroRunner>>) -> Self {
        Self { runner, helpers: FxHashMap::default() }
    }

    pub fn offer_helper(&mut self, name: &Identifier, definition: &Syntax) {
        self.helpers.insert(name.name.clone(), definition.clone());
    }

    fn runner(&mut self) -> std::result::Result<&mut Box<dyn MacroRunner>, String> {
        self.runner
            .as_mut()
            .ok_or_else(|| "the built-in library can have no macros that are procedures".into())
    }

    /// The helpers that the code names, and those that they name, in the order that they were written.
    fn take_helpers(&mut self, code: &Syntax) -> Vec<Syntax> {
        let (mut helpers, mut work) = (Vec::new(), vec![code.clone()]);
        while let Some(syntax) = work.pop() {
            work.extend(syntax.parts().cloned());
            if let Some(helper) = syntax.as_name().and_then(|name| self.helpers.remove(name)) {
                work.push(helper.clone());
                helpers.push(helper);
            }
        }
        helpers.sort_by_key(|helper| (helper.span.file, helper.span.start));
        helpers
    }

    fn evaluate_transformer(
        &mut self,
        definition: &Syntax,
        name: &Identifier,
    ) -> std::result::Result<Procedure, String> {
        for helper in self.take_helpers(definition) {
            // Most are named only in the macro's result. One that is really needed fails when it is called.
            let _ = self.runner()?.evaluate(&helper.to_constant());
        }
        // (let () (define ...) NAME)
        let symbol = |name: &str| Constant::Symbol(name.into());
        let operands = definition.split_tail().0[1..].iter().map(Syntax::to_constant);
        let local = Constant::list([symbol("define")].into_iter().chain(operands).collect(), Constant::Nil);
        self.runner()?.evaluate(&Constant::list(
            vec![symbol("let"), Constant::Nil, local, symbol(&name.name)],
            Constant::Nil,
        ))
    }
}

/// The syntax that a macro was given, by the data that stood for it.
type Originals = FxHashMap<Constant, Syntax>;

impl Expander<'_, '_> {
    /// (define-macro (KEYWORD . PARAMETERS) BODY ...), (define-macro KEYWORD PROCEDURE), and `define-expander`
    pub(super) fn procedural_macro(&mut self, form: Form) -> Result<(Identifier, Binding)> {
        let Definition { name, span, .. } = Definition::parse(form)?;
        let procedure = self.compile_time.evaluate_transformer(form.syntax, &name);
        let procedure = procedure
            .map_err(|why| Diagnostic::at(span, format!("cannot define the macro `{}`: {why}", name.name)))?;
        let is_expander = form.special == Special::DefineExpander;
        Ok((
            name,
            Binding::Macro(Rc::new(Macro::Procedural(ProceduralMacro { procedure, is_expander, span }))),
        ))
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
        let mut originals = Originals::default();
        let data = self.data_for(form, scope, 0, &mut originals);
        let mut progress = self
            .compile_time
            .runner()
            .and_then(|runner| runner.start(&transformer.procedure, transformer.is_expander, &data));
        loop {
            // The interpreter may be left in any state, so no other macro runs after a failure.
            match progress.map_err(|why| self.budget.spend(failed(why)))? {
                Progress::Done(result) => return Ok(syntax_for(&result, form.span, &originals)),
                Progress::Asks(wanted, continuation) => {
                    let wanted = syntax_for(&wanted, form.span, &originals);
                    let (expansion, _) = self.nested(form.span, |this| this.expand_macros(&wanted, scope))?;
                    let data = self.data_for(&expansion, scope, 0, &mut originals);
                    progress =
                        self.compile_time.runner().and_then(|runner| runner.resume(&continuation, &data));
                }
            }
        }
    }

    /// An identifier that a hygienic macro inserted gets a name of its own, where the plain one means something else.
    fn data_for(&self, syntax: &Syntax, scope: ScopeId, depth: usize, originals: &mut Originals) -> Constant {
        let mut parts =
            syntax.parts().map(|part| self.data_for(part, scope, depth + 1, originals)).collect::<Vec<_>>();
        let data = match &syntax.datum {
            Datum::Symbol(identifier) => {
                if self
                    .scopes
                    .mean_the_same((identifier, scope), (&Identifier::new(identifier.name.clone()), scope))
                {
                    return Constant::Symbol(identifier.name.clone());
                }
                let renamed = Constant::Symbol(format!("{} {}", identifier.name, identifier.alias).into());
                originals.insert(renamed.clone(), syntax.clone());
                return renamed;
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
}

fn has_aliases(syntax: &Syntax) -> bool {
    syntax.as_identifier().is_some_and(|identifier| identifier.alias != 0) || syntax.parts().any(has_aliases)
}

fn syntax_for(data: &Constant, span: Span, originals: &Originals) -> Syntax {
    if let Some(original) = originals.get(data) {
        return original.clone();
    }
    let all =
        |items: &[Constant]| items.iter().map(|item| syntax_for(item, span, originals)).collect::<Vec<_>>();
    let datum = match data {
        Constant::Boolean(value) => Datum::Boolean(*value),
        Constant::Nil => Datum::List([].into()),
        Constant::Unspecified => return Syntax::list([Syntax::symbol("begin", span)], span),
        Constant::Fixnum(value) => Datum::Integer(Rc::new((*value).into())),
        Constant::Bignum(value) => Datum::Integer(Rc::new(value.clone())),
        Constant::Number(number) => Datum::Number(number.clone()),
        Constant::Character(code) => Datum::Character(*code),
        Constant::String(codes) => Datum::String(codes.clone()),
        Constant::Symbol(name) => Datum::Symbol(Identifier::new(name.clone())),
        Constant::List(items, tail) => {
            Syntax::dotted(all(items), syntax_for(tail, span, originals), span).datum
        }
        Constant::Vector(items) => Datum::Vector(all(items).into()),
        Constant::Bytevector(bytes) => Datum::Bytevector(bytes.clone()),
    };
    Syntax { datum, span }
}

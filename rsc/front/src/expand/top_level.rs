//! Top-level forms. Definitions are found first and values expanded later, so code may use what is defined after it.

use super::Expander;
use super::body::Definition;
use super::macros::Head;
use super::scope::{Binding, LIBRARY, ScopeId};
use super::special::{Form, Special};
use crate::error::{Diagnostic, Result};
use crate::ir::{Expr, ExprKind, GlobalId};
use crate::limits;
use crate::source::Origin;
use crate::syntax::{Identifier, Syntax};
use crate::unit::{GlobalFacts, Role};

pub struct Pending {
    scope: ScopeId,
    item: Item,
}

enum Item {
    Expression(Syntax),
    Definition(GlobalId, Definition),
    Integrable(GlobalId, Definition),
}

impl Expander<'_, '_> {
    pub(super) fn scan_top_level(&mut self, forms: &[Syntax], scope: ScopeId) -> Result<()> {
        for syntax in forms {
            let outcome = self.expand_macros(syntax, scope).and_then(|(syntax, head)| match head {
                Head::Special(special) => self.scan_special_form(Form::new(special, &syntax)?, scope),
                Head::Other => self.postpone(Item::Expression(syntax), scope),
            });
            self.go_on_after(outcome)?;
        }
        Ok(())
    }

    /// Keeps a mistake for later, so that one run reports several.
    fn go_on_after(&mut self, outcome: Result<()>) -> Result<()> {
        match outcome {
            Err(mistake) if !self.budget.is_spent && self.mistakes.len() < limits::MISTAKES => {
                self.mistakes.push(mistake)
            }
            outcome => outcome?,
        }
        Ok(())
    }

    fn postpone(&mut self, item: Item, scope: ScopeId) -> Result<()> {
        self.pending.push(Pending { scope, item });
        Ok(())
    }

    fn scan_special_form(&mut self, form: Form, scope: ScopeId) -> Result<()> {
        match form.special {
            Special::Define => {
                let definition = Definition::parse(form)?;
                if !self.admits_definition(&definition.name, scope) {
                    return Ok(());
                }
                let is_helper = scope != LIBRARY && self.needs_no_running(&definition, scope);
                let name = definition.name.clone();
                self.declare(definition, scope)?;
                if is_helper {
                    self.offer_helper(&name, form.syntax, scope);
                }
                Ok(())
            }
            Special::DefineOverride => self.declare_override(Definition::parse(form)?, scope),
            Special::DefineIntegrable => {
                let definition = Definition::parse(form)?;
                if !self.admits_integrable(&definition.name, scope) {
                    return Ok(());
                }
                let global = self.defined_global(&definition, scope);
                self.postpone(Item::Integrable(global, definition), scope)
            }
            Special::DefineSyntax | Special::DefineMacro | Special::DefineExpander => {
                let (keyword, binding) = self.macro_definition(form, scope)?;
                if !self.admits_definition(&keyword, scope) {
                    return Ok(());
                }
                let has_meaning = self.scopes.resolve(&keyword, scope).binding.is_some();
                if scope != LIBRARY && has_meaning && !self.is_spare(&keyword, scope) {
                    self.expand_pending()?;
                }
                self.scopes.bind(scope, &keyword, binding.clone());
                if form.special == Special::DefineSyntax {
                    self.offer_helper(&keyword, form.syntax, scope);
                }
                self.scopes.lend(scope, Identifier::new(keyword.name), binding);
                Ok(())
            }
            Special::DefinePrimitive => {
                let name = self.target.platform.host.define_primitive(form.syntax)?;
                let name = Identifier::new(name);
                self.admits_definition(&name, LIBRARY);
                let global = self.own_global(&name, LIBRARY);
                self.unit.facts[global.0].keeps_definition = false;
                Ok(())
            }
            Special::DefineFeature => self.target.platform.host.define_feature(form.syntax),
            special if special.is_for_c() => self.c_form(form, scope),
            Special::RawPrimitivesOnly => {
                self.names.keep_definitions = true;
                Ok(())
            }
            Special::IncludeSpare => self.include_spare(form),
            Special::Export => self.export(form),
            Special::Environment => self.limit_environment(form),
            Special::Import => self.import(form, scope),
            Special::DefineLibrary => self.declare_module(form.syntax),
            _ => match self.spliced_forms(form, scope)? {
                Some((forms, scope)) => self.nested(form.span(), |this| this.scan_top_level(&forms, scope)),
                None => self.postpone(Item::Expression(form.syntax.clone()), scope),
            },
        }
    }

    /// Whether the value is a procedure or a literal.
    fn needs_no_running(&self, definition: &Definition, scope: ScopeId) -> bool {
        definition.expression().and_then(|value| value.as_list()?.first()).is_none_or(|keyword| {
            [Special::Lambda, Special::Quote]
                .into_iter()
                .any(|special| self.scopes.is_keyword(keyword, scope, special))
        })
    }

    fn declare(&mut self, definition: Definition, scope: ScopeId) -> Result<()> {
        // Code above this definition meant the keyword, unless it is one that R4RS leaves free for procedures.
        let hides_keyword = match self.scopes.resolve(&definition.name, scope).binding {
            Some(Binding::Special(special)) => special.is_in_r4rs(),
            Some(Binding::Macro(_)) => !self.is_spare(&definition.name, scope),
            _ => false,
        };
        if hides_keyword && scope != LIBRARY {
            self.expand_pending()?;
        }
        let global = self.defined_global(&definition, scope);
        self.unit.facts[global.0].is_defined = true;
        if scope == LIBRARY {
            self.modules.note_definition(&definition)?;
        }
        self.postpone(Item::Definition(global, definition), scope)
    }

    fn defined_global(&mut self, definition: &Definition, scope: ScopeId) -> GlobalId {
        let global = self.own_global(&definition.name, scope);
        self.unit.facts[global.0].keeps_definition = self.names.keep_definitions;
        if let (Origin::Library(_), LIBRARY) = (self.sources.origin(definition.span.file), scope) {
            self.unit.facts[global.0].is_built_in = true;
        }
        global
    }

    /// Takes the place of the library's earlier definition for all code. That one goes on as `%r4rs/NAME`.
    fn declare_override(&mut self, definition: Definition, scope: ScopeId) -> Result<()> {
        if scope != LIBRARY {
            return Err(Diagnostic::at(definition.span, "`define-override` belongs in the library"));
        }
        if !self.admits_override(&definition.name) {
            return Ok(());
        }
        let global = self.own_global(&definition.name, scope);
        let earlier = self.own_global(&Identifier::new(format!("%r4rs/{}", definition.name.name)), scope);
        let facts = &mut self.unit.facts;
        (facts[earlier.0].is_defined, facts[earlier.0].is_built_in) = (facts[global.0].is_defined, true);
        for Pending { item, .. } in &mut self.pending {
            if let Item::Definition(defined, _) | Item::Integrable(defined, _) = item
                && *defined == global
            {
                *defined = earlier;
            }
        }
        self.declare(definition, scope)
    }

    /// Forgets the library's definition of a name, unless it has been expanded already.
    pub(super) fn withdraw_definition(&mut self, name: &Identifier) {
        let Some(&Binding::Global(global)) = self.scopes.own(LIBRARY, name) else { return };
        let is_its = |pending: &mut Pending| matches!(pending.item, Item::Definition(its, _) | Item::Integrable(its, _) if its == global);
        if self.pending.extract_if(.., is_its).count() > 0 {
            self.unit.facts[global.0] = GlobalFacts::default();
        }
    }

    /// Expands the values of the forms that have been scanned, and adds them to the program.
    pub(super) fn expand_pending(&mut self) -> Result<()> {
        self.grant_claims();
        for Pending { scope, item } in std::mem::take(&mut self.pending) {
            let outcome = match item {
                Item::Expression(syntax) => {
                    self.expression(&syntax, scope).map(|form| self.unit.program.body.push(form))
                }
                Item::Definition(global, definition) => self.defined_value(&definition, scope).map(|value| {
                    self.unit.program.body.push(Expr::define(global, value, definition.span));
                }),
                Item::Integrable(global, definition) => self.integrable(global, &definition, scope),
            };
            self.go_on_after(outcome)?;
        }
        Ok(())
    }

    /// (define-integrable (NAME PARAMETER ...) BODY ...). With no ordinary definition, the first is also the value.
    fn integrable(&mut self, global: GlobalId, definition: &Definition, scope: ScopeId) -> Result<()> {
        let value = self.defined_value(definition, scope)?;
        let facts = &mut self.unit.facts[global.0];
        match &value.kind {
            ExprKind::Lambda(lambda) if lambda.rest.is_none() => facts.integrables.push((**lambda).clone()),
            _ => {
                return Err(Diagnostic::at(
                    definition.span,
                    "an integrable takes a fixed number of arguments",
                ));
            }
        }
        if !std::mem::replace(&mut facts.is_defined, true) {
            self.unit.program.body.push(Expr::define(global, value, definition.span));
        }
        Ok(())
    }

    /// A global that no code can name, whose value is computed before the form that is being expanded runs.
    pub(super) fn define_ahead(&mut self, name: &str, value: Expr) -> Expr {
        let (global, span) = (self.unit.add_global(name, true, Role::Variable), value.span);
        (self.unit.facts[global.0].is_defined, self.unit.facts[global.0].is_built_in) = (true, true);
        self.unit.program.body.push(Expr::define(global, value, span));
        Expr::global(global, span)
    }

    /// (export NAME ... (NAME PUBLIC-NAME) ...)
    fn export(&mut self, form: Form) -> Result<()> {
        for item in form.operands {
            let names = match item.as_list() {
                Some([name, public]) => name.as_name().zip(public.as_name()),
                _ => item.as_name().map(|name| (name, name)),
            };
            let (name, public) = names.ok_or_else(|| form.special.malformed(item))?;
            self.unit.program.exports.get_or_insert_default().insert(name.to_owned(), public.to_owned());
        }
        self.unit.program.exports.get_or_insert_default();
        Ok(())
    }

    /// (%environment NAME ...)
    fn limit_environment(&mut self, form: Form) -> Result<()> {
        let names = form
            .operands
            .iter()
            .map(|name| name.as_name().map(str::to_owned).ok_or_else(|| form.malformed()));
        let names = names.collect::<Result<Vec<_>>>()?;
        self.names.environment.get_or_insert_default().extend(names);
        Ok(())
    }
}

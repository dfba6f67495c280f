//! The forms with which a program calls C: see `docs/c-interface.md`.
//!
//! Each function becomes a Scheme procedure and a numbered case in the host's C. The procedure checks the types of
//! its arguments, with `lib/native/c-interface.scm`. The case checks their ranges, which only C knows, and makes the call.

mod cases;
mod names;
mod types;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Expander;
use super::scope::{LIBRARY, ScopeId};
use super::special::{Form, Special};
use crate::annotation::Condition;
use crate::error::{Diagnostic, Result};
use crate::source::{Origin, Span};
use crate::syntax::{Datum, Identifier, Syntax};
use types::{Kind, Type};

/// The primitive that runs a case. Only the C host has it.
const CALL: &str = "%c-call";
const HELPERS: &str = "native/c-interface";

/// What `c-link` takes for a file, and not for the name of a library.
const FILE_ENDINGS: [&str; 5] = ["c", "o", "a", "so", "dylib"];

#[derive(Default)]
pub struct CInterface {
    /// The C type that each name from `define-c-type` points to.
    pointees: FxHashMap<String, String>,
    cases: usize,
}

impl Expander<'_, '_> {
    pub(super) fn c_form(&mut self, form: Form, scope: ScopeId) -> Result<()> {
        self.add_c_helpers(form)?;
        match (form.special, form.operands) {
            (Special::CInclude | Special::CSystemInclude, [header]) => self.c_include(form, header),
            (Special::CLink, [library]) => self.c_link(form, library),
            (Special::DefineC, [result, name, parameters]) => {
                self.define_c(form, result, name, form.list(parameters)?, scope)
            }
            (Special::DefineCConst, [kind, names @ ..]) if !names.is_empty() => {
                names.iter().try_for_each(|name| self.define_c_const(form, kind, name, scope))
            }
            (Special::DefineCType, [name, options @ ..]) => self.define_c_type(form, name, options, scope),
            _ => Err(form.malformed()),
        }
    }

    fn add_c_helpers(&mut self, form: Form) -> Result<()> {
        let needs = |what| Diagnostic::at(form.span(), format!("`{}` needs {what}", form.special.name()));
        if !self.target.has_primitive(CALL) {
            let help = "compile with -t c, or put it inside (cond-expand ((host c) ...) (else ...))";
            return Err(self.budget.spend(needs("the C host").help(help)));
        }
        if !(self.library_defines("%pack!") && self.library_defines("%native")) {
            return Err(self.budget.spend(needs("the library r4rs or r7rs")));
        }
        let helpers = self.read_once(&self.find_library(HELPERS, Some(form.span()))?, None)?;
        self.scan_top_level(&helpers, LIBRARY)
    }

    /// (c-include "header"), (c-system-include "header")
    fn c_include(&mut self, form: Form, header: &Syntax) -> Result<()> {
        let name = names::file(form, header, "header")?;
        let quoted = if form.special == Special::CInclude {
            self.search_beside("-iquote", form.span());
            self.find_c_file(&name, form.span());
            format!("\"{name}\"")
        } else {
            format!("<{name}>")
        };
        self.add_c_text(CALL, "c-headers", format!("#include {quoted}"), form.span())
    }

    /// (c-link "library"), (c-link "file.c")
    fn c_link(&mut self, form: Form, library: &Syntax) -> Result<()> {
        let ending = |name: String| Some(Path::new(&name).extension()?.to_str()?.to_owned());
        let is_file =
            library.as_text().and_then(ending).is_some_and(|it| FILE_ENDINGS.contains(&it.as_str()));
        let (written, argument) = if is_file {
            let name = names::file(form, library, "file")?;
            let missing = || Diagnostic::at(library.span, format!("there is no file {name}"));
            let path = self.find_c_file(&name, form.span()).ok_or_else(missing)?;
            (name, path.into())
        } else {
            let option = format!("-l{}", names::library(form, library)?);
            self.search_beside("-L", form.span());
            (option.clone(), option.into())
        };
        self.target.platform.host.compiler_arguments.push(argument);
        self.add_c_text(CALL, "c-headers", format!("// Link with {written}"), form.span())
    }

    /// The folder of the file that a form is in. It starts so that no compiler can take it for an option.
    fn c_folder(&self, place: Span) -> PathBuf {
        Path::new(".").join(self.folder_of(place.file))
    }

    fn search_beside(&mut self, option: &str, place: Span) {
        let arguments = [option.into(), self.c_folder(place).into()];
        self.target.platform.host.compiler_arguments.extend(arguments);
    }

    /// A file beside the form counts as one of the inputs, so that the output will not take its place.
    fn find_c_file(&mut self, name: &str, place: Span) -> Option<PathBuf> {
        let path = Some(self.c_folder(place).join(name)).filter(|path| self.sources.disk().is_file(path))?;
        self.sources.add_from(Origin::Disk(path.clone()), name, "");
        Some(path)
    }

    /// The C compiler will report any mistake in the line at the form's own place.
    fn add_c_text(&mut self, feature: &str, location: &str, line: String, place: Span) -> Result<()> {
        let file = names::string_literal(self.sources.name(place.file));
        let text = format!("#line {} {file}\n{line}", self.sources.line(place));
        self.target.platform.host.attach(&Condition::Feature(feature.into()), location, &[(text, place)])
    }

    /// (define-c RESULT NAME (PARAMETER ...))
    fn define_c(
        &mut self,
        form: Form,
        result: &Syntax,
        name: &Syntax,
        parameters: &[Syntax],
        scope: ScopeId,
    ) -> Result<()> {
        let result = self.c_result_type(result)?;
        let (name, c_name) = self.c_name(form, name)?;
        let parameters = self.c_parameter_types(parameters)?;
        let variables: Vec<Syntax> =
            parameters.iter().map(|_| self.keyword(Special::Underscore, name.span)).collect();
        let arguments = parameters.iter().zip(&variables);
        let arguments = arguments.map(|(kind, variable)| self.c_argument(kind, name, variable)).collect();
        let case = cases::function(&result, &c_name, &parameters);
        let body = self.call_case(form, case, name, &parameters, arguments, &result)?;
        self.define_procedure(name, variables, body, scope)
    }

    /// (define-c-const TYPE NAME)
    fn define_c_const(&mut self, form: Form, written: &Syntax, name: &Syntax, scope: ScopeId) -> Result<()> {
        let kind = self.c_result_type(written)?;
        if matches!(kind.kind, Kind::Void | Kind::OwnedString) {
            return Err(Diagnostic::at(written.span, format!("a constant cannot have the type `{written}`")));
        }
        let (name, c_name) = self.c_name(form, name)?;
        let case = cases::constant(&kind, &c_name);
        let value = self.call_case(form, case, name, std::slice::from_ref(&kind), Vec::new(), &kind)?;
        let definition = self.library_form("define", [name.clone(), value], form.span());
        self.scan_top_level(&[definition], scope)
    }

    /// (define-c-type TYPE [predicate: NAME] [address: NAME])
    fn define_c_type(&mut self, form: Form, kind: &Syntax, options: &[Syntax], scope: ScopeId) -> Result<()> {
        let pointee = self.c_pointee(kind)?;
        let name = kind.split_tail().0.last().unwrap_or(kind);
        self.c_interface.pointees.insert(name.to_string(), pointee.clone());
        for option in options.chunks(2) {
            let (helper, name) = match option {
                [key, name] if key.as_name() == Some("predicate:") => ("%c-pointer-to?", name),
                [key, name] if key.as_name() == Some("address:") => ("%pointer->c", name),
                _ => return Err(form.special.malformed(&option[0])),
            };
            name.as_name().ok_or_else(|| form.special.malformed(name))?;
            let variable = self.keyword(Special::Underscore, name.span);
            let body = self.conversion(helper, name, variable.clone(), Some(&pointee));
            self.define_procedure(name, vec![variable], body, scope)?;
        }
        Ok(())
    }

    fn define_procedure(
        &mut self,
        name: &Syntax,
        variables: Vec<Syntax>,
        body: Syntax,
        scope: ScopeId,
    ) -> Result<()> {
        let head = Syntax::list([vec![name.clone()], variables].concat(), name.span);
        let definition = self.library_form("define", [head, body], name.span);
        self.scan_top_level(&[definition], scope)
    }

    /// Adds a case to the C, for as long as the expression that this gives is live. That expression runs the case,
    /// and converts its result. The case may refuse a value of any of the `ranges`, by its index.
    fn call_case(
        &mut self,
        form: Form,
        case: String,
        name: &Syntax,
        ranges: &[Type],
        arguments: Vec<Syntax>,
        result: &Type,
    ) -> Result<Syntax> {
        let (number, span) = (self.c_interface.cases, form.span());
        self.c_interface.cases += 1;
        let feature = format!("c-case/{number}");
        self.add_c_text(&feature, "c-cases", format!("  case {number}: {{ {case} }}"), span)?;

        let ranges: Vec<_> = ranges.iter().map(|kind| Syntax::symbol(kind.range.as_str(), span)).collect();
        let operands = [
            self.library_form("quote", [name.clone()], span),
            Syntax { datum: Datum::Integer(Rc::new(number.into())), span },
            self.library_form("quote", [Syntax::list(ranges, span)], span),
            self.library_form("list", arguments, span),
        ];
        let call = self.library_form("%call-c", operands, span);
        let value =
            self.conversion(&format!("%c->{}", result.kind.helper()), name, call, result.kind.pointee());
        let marker = self.library_form("use-feature", [Syntax::symbol(feature, span)], span);
        Ok(self.library_form("begin", [marker, value], span))
    }

    fn c_argument(&mut self, kind: &Type, name: &Syntax, variable: &Syntax) -> Syntax {
        let helper = format!("%{}->c", kind.kind.helper());
        let value = self.conversion(&helper, name, variable.clone(), kind.kind.pointee());
        if !kind.may_be_null {
            return value;
        }
        let null = Syntax { datum: Datum::Integer(Default::default()), span: name.span };
        self.library_form("if", [variable.clone(), value, null], name.span)
    }

    /// (HELPER 'NAME VALUE ['POINTEE])
    fn conversion(&mut self, helper: &str, name: &Syntax, value: Syntax, pointee: Option<&str>) -> Syntax {
        let mut operands = vec![self.library_form("quote", [name.clone()], name.span), value];
        operands
            .extend(pointee.map(|it| self.library_form("quote", [Syntax::symbol(it, name.span)], name.span)));
        self.library_form(helper, operands, name.span)
    }

    /// A form whose head means what it does in the library, whatever the program means by that name.
    fn library_form(&mut self, head: &str, operands: impl IntoIterator<Item = Syntax>, span: Span) -> Syntax {
        let head = self.scopes.rename(&Identifier::new(head), LIBRARY);
        let head = Syntax { datum: Datum::Symbol(head), span };
        Syntax::list(std::iter::once(head).chain(operands).collect::<Vec<_>>(), span)
    }
}

//! R7RS's libraries, here called modules to tell them from the library that `-l` names.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

use super::Expander;
use super::body::Definition;
use super::scope::{Binding, LIBRARY, ScopeId};
use super::special::{Form, Special};
use super::srfis;
use crate::error::{Diagnostic, Result};
use crate::ir::{Constant, Expr};
use crate::reader::Dialect;
use crate::source::{Origin, Span};
use crate::syntax::{Datum, Identifier, Syntax};

/// The module that exports every name of the library, such as `peek` and `define-primitive`.
const WHOLE_LIBRARY: &str = "(ribbit)";

pub type Exports = Vec<(Rc<str>, Binding)>;

enum Module {
    /// A part of the library, with the names that it exports.
    Standard(Vec<Rc<str>>),
    /// Its `define-library` form, which is expanded when it is first imported.
    Declared(Syntax),
    Loading,
    Loaded(Exports),
}

pub struct Modules {
    /// By their names as they are written: `(scheme base)`.
    known: BTreeMap<String, Module>,
    /// What `cond-expand` finds.
    features: Vec<Rc<str>>,
    /// The top levels of the modules that are the library's own files.
    built_in: Vec<ScopeId>,
    main_file: u32,
}

fn names(items: &[Syntax]) -> Vec<Rc<str>> {
    items.iter().filter_map(Syntax::as_identifier).map(|identifier| identifier.name.clone()).collect()
}

/// name = (IDENTIFIER-OR-NUMBER ...)
fn module_name(name: &Syntax) -> Result<String> {
    let is_part = |part: &Syntax| matches!(part.datum, Datum::Symbol(_) | Datum::Integer(_));
    match name.as_list() {
        Some(parts) if !parts.is_empty() && parts.iter().all(is_part) => Ok(name.to_string()),
        _ => Err(Diagnostic::at(name.span, "expected the name of a library, such as (scheme base)")),
    }
}

/// Where the module `(a b)` is kept: `a/b.sld`.
fn file_name(name: &Syntax) -> String {
    name.split_tail().0.iter().map(Syntax::to_string).collect::<Vec<_>>().join("/") + ".sld"
}

impl Modules {
    pub fn new(main_file: u32) -> Self {
        Self { known: BTreeMap::new(), features: Vec::new(), built_in: Vec::new(), main_file }
    }

    /// The library keeps two quoted tables that its `eval` and the compiler both go by.
    pub fn note_definition(&mut self, definition: &Definition) -> Result<()> {
        let Some([_, table]) = definition.expression().and_then(Syntax::as_list) else { return Ok(()) };
        let rows = table.split_tail().0;
        match &*definition.name.name {
            "%features" => self.features = names(rows),
            "%standard-libraries" => {
                for (name, exports) in rows.iter().filter_map(|row| row.as_list()?.split_first()) {
                    self.known.insert(module_name(name)?, Module::Standard(names(exports)));
                }
            }
            _ => {}
        }
        Ok(())
    }

    pub fn is_built_in(&self, top: ScopeId) -> bool {
        self.built_in.contains(&top)
    }

    /// The standard module that exports a name. `(scheme r5rs)` has only a few that no other does.
    fn standard_home(&self, name: &str) -> Option<&str> {
        let exports = |module: &Module| matches!(module, Module::Standard(names) if names.iter().any(|each| **each == *name));
        let homes = self.known.iter().filter(|(_, module)| exports(module)).map(|(home, _)| home.as_str());
        homes.min_by_key(|home| *home == "(scheme r5rs)")
    }

    pub fn has_feature(&self, name: &str) -> bool {
        self.features.iter().any(|feature| **feature == *name)
    }
}

impl Expander<'_, '_> {
    /// (define-library NAME DECLARATION ...)
    pub(super) fn declare_module(&mut self, form: &Syntax) -> Result<()> {
        let name = match form.as_list() {
            Some([keyword, name, ..]) if keyword.as_name() == Some("define-library") => name,
            _ => return Err(Special::DefineLibrary.malformed(form)),
        };
        let written = module_name(name)?;
        if self.modules.known.contains_key(&written) {
            return Err(Diagnostic::at(name.span, format!("the library {written} is defined already")));
        }
        self.modules.known.insert(written, Module::Declared(form.clone()));
        Ok(())
    }

    pub(super) fn has_module(&self, name: &Syntax) -> Result<bool> {
        let written = module_name(name)?;
        Ok(written == WHOLE_LIBRARY
            || self.modules.known.contains_key(&written)
            || self.module_file(name).is_some())
    }

    /// A file of the user's comes before a built-in one.
    fn module_file(&self, name: &Syntax) -> Option<Origin> {
        let folders = self.target.options.import_paths.iter().map(PathBuf::as_path);
        let folders = std::iter::once(self.folder_of(self.modules.main_file)).chain(folders);
        let mut paths = folders.map(|folder| folder.join(file_name(name)));
        let own = paths.find(|path| self.sources.disk().is_file(path)).map(Origin::Disk);
        own.or_else(|| self.srfi_file(&srfis::feature_of(name)?).map(Origin::Library))
    }

    /// What a module exports. The first import adds its body to the program.
    pub(super) fn exports_of(&mut self, name: &Syntax) -> Result<Exports> {
        let written = module_name(name)?;
        if written == WHOLE_LIBRARY {
            return Ok(self.scopes.names(LIBRARY));
        }
        if !self.modules.known.contains_key(&written) {
            self.read_module_file(name, &written)?;
        }
        match &self.modules.known[&written] {
            Module::Loaded(exports) => Ok(exports.clone()),
            Module::Loading => {
                Err(Diagnostic::at(name.span, format!("the library {written} imports itself")))
            }
            Module::Standard(names) => {
                let binding =
                    |name: &Rc<str>| self.scopes.resolve(&Identifier::new(name.clone()), LIBRARY).binding;
                Ok(names.iter().filter_map(|name| Some((name.clone(), binding(name)?))).collect())
            }
            Module::Declared(form) => {
                let form = form.clone();
                self.modules.known.insert(written.clone(), Module::Loading);
                let exports = self.nested(name.span, |this| this.load_module(&form));
                self.modules.known.insert(written, Module::Loaded(exports.clone().unwrap_or_default()));
                exports
            }
        }
    }

    fn read_module_file(&mut self, name: &Syntax, written: &str) -> Result<()> {
        let Some(file) = self.module_file(name) else {
            let help = if !self.modules.has_feature("r7rs") {
                "start the program with its imports, or compile it with -l r7rs".to_owned()
            } else if matches!(written, "(scheme inexact)" | "(scheme complex)") {
                "only exact integers exist".to_owned()
            } else {
                format!("there is no {} beside the program or in a folder given with -I", file_name(name))
            };
            return Err(Diagnostic::at(name.span, format!("there is no library {written}")).help(help));
        };
        for form in self.read(&file, Some(name.span), Some(Dialect::R7RS))? {
            self.declare_module(&form)?;
        }
        if self.modules.known.contains_key(written) {
            return Ok(());
        }
        let path = if let Origin::Disk(path) = file { path } else { file_name(name).into() };
        Err(Diagnostic::at(name.span, format!("{} does not define {written}", path.display())))
    }

    fn load_module(&mut self, form: &Syntax) -> Result<Exports> {
        let imported = self.scopes.add_top_level(None);
        let scope = self.scopes.add_top_level(Some(imported));
        if let Origin::Library(_) = self.sources.origin(form.span.file) {
            self.modules.built_in.push(scope);
        }
        let mut exports = Vec::new();
        self.declarations(&form.split_tail().0[2..], scope, &mut exports)?;

        let resolve = |export: &Syntax| {
            let (name, public) = match export.as_list() {
                Some([keyword, name, public]) if keyword.as_name() == Some("rename") => (name, public),
                _ => (export, export),
            };
            let Some((identifier, public)) = name.as_identifier().zip(public.as_identifier()) else {
                return Err(Diagnostic::at(export.span, "expected a name or (rename NAME PUBLIC-NAME)"));
            };
            let binding = self.scopes.resolve(identifier, scope).binding;
            let undefined = || Diagnostic::at(name.span, format!("`{name}` is exported, but never defined"));
            Ok((public.name.clone(), binding.ok_or_else(undefined)?))
        };
        let exports: Exports = exports.iter().map(resolve).collect::<Result<_>>()?;
        if self.modules.is_built_in(scope) {
            for (name, binding) in &exports {
                if self.modules.standard_home(name).is_none() {
                    self.offer_import(&form.split_tail().0[1], name, binding);
                }
            }
        }
        Ok(exports)
    }

    fn declarations(
        &mut self,
        declarations: &[Syntax],
        scope: ScopeId,
        exports: &mut Vec<Syntax>,
    ) -> Result<()> {
        for declaration in declarations {
            let form = |special| Form::new(special, declaration);
            let (body, more) = match declaration.split_tail().0.first().and_then(Syntax::as_name) {
                Some("export") => {
                    exports.extend_from_slice(form(Special::Export)?.operands);
                    continue;
                }
                Some("import") => {
                    self.import(form(Special::Import)?, scope)?;
                    continue;
                }
                Some("begin") => (form(Special::Begin)?.operands.to_vec(), Vec::new()),
                Some("include") => (self.include(form(Special::Include)?)?, Vec::new()),
                Some("include-ci") => (self.include(form(Special::IncludeFolded)?)?, Vec::new()),
                Some("include-library-declarations") => (Vec::new(), self.include(form(Special::Include)?)?),
                Some("cond-expand") => (Vec::new(), self.cond_expand(form(Special::CondExpand)?)?.to_vec()),
                _ => {
                    return Err(Diagnostic::at(declaration.span, "expected a library declaration").help(
                        "write export, import, include or cond-expand, and put definitions in (begin ...)",
                    ));
                }
            };
            self.scan_top_level(&body, scope)?;
            self.nested(declaration.span, |this| this.declarations(&more, scope, exports))?;
        }
        Ok(())
    }

    /// A module that nothing imports never runs, but its syntax is checked all the same.
    pub(super) fn check_unused_modules(&mut self) -> Result<()> {
        let forms = self.unit.program.body.len();
        let unused = self.modules.known.values().filter_map(|module| match module {
            Module::Declared(form) => Some(form.split_tail().0[1].clone()),
            _ => None,
        });
        for name in unused.collect::<Vec<_>>() {
            self.exports_of(&name)?;
        }
        self.expand_pending()?;
        self.unit.program.body.truncate(forms);
        Ok(())
    }

    /// `(cons '(NAME ...) (list NAME ...))`, of every variable that a standard module exports.
    pub(super) fn standard_variables(&mut self, span: Span) -> Expr {
        let mut variables = BTreeMap::new();
        for module in self.modules.known.values() {
            let Module::Standard(names) = module else { continue };
            for name in names {
                if let Some(Binding::Global(global)) =
                    self.scopes.own(LIBRARY, &Identifier::new(name.clone()))
                {
                    variables.insert(name.clone(), Expr::global(*global, span));
                }
            }
        }
        let names = Constant::list(variables.keys().cloned().map(Constant::Symbol).collect(), Constant::Nil);
        let values = self.library_call("list", variables.into_values().collect(), span);
        self.library_call("cons", vec![Expr::constant(names, span), values], span)
    }

    /// Which import would give a name that is not defined.
    pub(super) fn import_hint(&self, name: &str) -> Option<String> {
        let is_in_library = || self.scopes.resolve(&Identifier::new(name), LIBRARY).binding.is_some();
        let home = (self.modules.standard_home(name).map(str::to_owned))
            .or_else(|| self.srfi_exporting(name))
            .or_else(|| is_in_library().then(|| WHOLE_LIBRARY.to_owned()))?;
        Some(format!("it is in the library {home}"))
    }
}

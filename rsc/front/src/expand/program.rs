//! A whole program: its libraries, then its main file.

use super::scope::{LIBRARY, Scopes};
use super::{Expander, Target};
use crate::MacroRunner;
use crate::error::{Diagnostic, Result};
use crate::files::LibraryFiles;
use crate::reader::{Dialect, Reader};
use crate::source::Sources;
use crate::unit::Unit;

pub fn expand(
    sources: &mut Sources,
    main_file: u32,
    target: &mut Target,
    macro_runner: Option<Box<dyn MacroRunner>>,
) -> Result<Unit> {
    let imports = starts_with_import(sources, main_file);
    let mut libraries = target.options.libraries.clone();
    let names_r7rs = libraries.iter().any(|name| name == "r7rs");
    if imports && !names_r7rs {
        libraries.push("r7rs".into());
    } else if libraries.is_empty() {
        libraries.push("r4rs".into());
    }
    let dialect = if imports || names_r7rs { Dialect::R7RS } else { Dialect::R4RS };
    let files = LibraryFiles { files: sources.store.clone(), folder: target.options.library_folder.clone() };

    let mut expander = Expander {
        target,
        sources,
        unit: Unit::default(),
        scopes: Scopes::new(),
        names: Default::default(),
        spare: super::spare::SpareNames::with_c_forms(),
        c_interface: Default::default(),
        includes: super::include::Includes::new(files, dialect),
        modules: super::modules::Modules::new(main_file),
        compile_time: super::procedural::CompileTime::new(macro_runner),
        helpers: Default::default(),
        pending: Vec::new(),
        mistakes: Vec::new(),
        budget: Default::default(),
    };
    let outcome = expander.libraries(&libraries).and_then(|()| expander.main_file(main_file, imports));
    Diagnostic::check(expander.mistakes.into_iter().chain(outcome.err()))?;
    Ok(expander.unit)
}

fn starts_with_import(sources: &Sources, file: u32) -> bool {
    let first = Reader::new(&sources.text(file), sources.whole(file), Dialect::R7RS).next_datum();
    let keyword = first.as_ref().ok().and_then(|first| first.as_ref()?.as_list()?.first()?.as_name());
    matches!(keyword, Some("import" | "define-library"))
}

impl Expander<'_, '_> {
    fn libraries(&mut self, names: &[String]) -> Result<()> {
        for name in names.iter().rev() {
            let forms = self.read_library(name)?;
            self.scan_top_level(&forms, LIBRARY)?;
        }
        self.add_extras()?;
        self.expand_pending()
    }

    /// A program that starts with an import sees only what it imports. Any other sees the whole library.
    fn main_file(&mut self, file: u32, imports: bool) -> Result<()> {
        let imported = self.scopes.add_top_level((!imports).then_some(LIBRARY));
        let scope = self.scopes.add_top_level(Some(imported));
        self.unit.imports = imports;
        let forms = self.read_main_file(file)?;
        self.find_claims(&forms, scope);
        self.scan_top_level(&forms, scope)?;
        self.expand_pending()?;
        self.check_unused_modules()?;
        self.relate_globals(scope);
        Ok(())
    }
}

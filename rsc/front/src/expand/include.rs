//! The forms that read other files.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Expander;
use super::scope::{LIBRARY, ScopeId};
use super::special::{Form, Special};
use crate::error::{Diagnostic, Result};
use crate::files::{self, Disk, LibraryFiles, beside_in_library};
use crate::ir::{Constant, Expr};
use crate::reader::{Dialect, read_all};
use crate::source::{Origin, Span};
use crate::syntax::Syntax;

pub struct Includes {
    pub library: LibraryFiles,
    pub dialect: Dialect,
    /// The [`identity`] of each file that has been read.
    seen: FxHashSet<Origin>,
    /// For each included file, the file that asked for it.
    includers: FxHashMap<u32, u32>,
}

impl Includes {
    pub fn new(library: LibraryFiles, dialect: Dialect) -> Self {
        Self { library, dialect, seen: FxHashSet::default(), includers: FxHashMap::default() }
    }

    /// Whether one of the library's files has been read.
    pub fn has_read(&self, path: &str) -> bool {
        self.seen.contains(&Origin::Library(path.to_owned()))
    }
}

/// The same for every path that leads to a file.
fn identity(disk: &dyn Disk, origin: &Origin) -> Origin {
    match origin {
        Origin::Disk(path) => Origin::Disk(disk.identity(path)),
        other => other.clone(),
    }
}

impl Expander<'_, '_> {
    pub(super) fn read_main_file(&mut self, file: u32) -> Result<Vec<Syntax>> {
        self.includes.seen.insert(identity(self.sources.disk(), self.sources.origin(file)));
        read_all(&self.sources.text(file), self.sources.whole(file), self.includes.dialect)
    }

    /// The forms of a library that `-l` names: a built-in one, or a file.
    pub(super) fn read_library(&mut self, name: &str) -> Result<Vec<Syntax>> {
        self.read_once(&self.find_library(name, None)?, None)
    }

    pub(super) fn read_once(&mut self, origin: &Origin, place: Option<Span>) -> Result<Vec<Syntax>> {
        if self.includes.seen.contains(&identity(self.sources.disk(), origin)) {
            Ok(Vec::new())
        } else {
            self.read(origin, place, None)
        }
    }

    /// The forms of the file that the form at `place` asks for.
    pub(super) fn read(
        &mut self,
        origin: &Origin,
        place: Option<Span>,
        dialect: Option<Dialect>,
    ) -> Result<Vec<Syntax>> {
        let wanted = identity(self.sources.disk(), origin);
        if let Some(place) = place {
            let mut includers =
                std::iter::successors(Some(place.file), |file| self.includes.includers.get(file).copied());
            if let Some(file) =
                includers.find(|&file| identity(self.sources.disk(), self.sources.origin(file)) == wanted)
            {
                return Err(Diagnostic::at(place, format!("{} includes itself", self.sources.name(file))));
            }
        }
        let file = self.open(origin, place)?;
        self.includes.seen.insert(wanted);
        self.includes.includers.extend(place.map(|place| (file, place.file)));
        read_all(&self.sources.text(file), self.sources.whole(file), dialect.unwrap_or(self.includes.dialect))
    }

    fn open(&mut self, origin: &Origin, place: Option<Span>) -> Result<u32> {
        match origin {
            Origin::Library(path) => self.includes.library.read(self.sources, path, place),
            Origin::Disk(path) => files::read_file(self.sources, path, place),
            Origin::Memory => unreachable!("only a main file has no place"),
        }
    }

    /// The folder of a file on disk, or the current one.
    pub(super) fn folder_of(&self, file: u32) -> &Path {
        match self.sources.origin(file) {
            Origin::Disk(path) => path.parent(),
            _ => None,
        }
        .unwrap_or(Path::new(""))
    }

    /// reference = "path" | (file "path") | (ribbit "library")
    fn locate(&self, form: Form, reference: &Syntax) -> Result<Origin> {
        let (kind, path) = match reference.as_list() {
            Some([kind, path]) => (kind.as_name(), path),
            _ => (Some("file"), reference),
        };
        let path = path.as_text().ok_or_else(|| form.special.malformed(reference))?;
        let place = Some(reference.span);
        match (kind, self.sources.origin(reference.span.file)) {
            (Some("ribbit"), _) => self.find_library(&path, place),
            (Some("file"), Origin::Library(from)) => {
                self.find_library(&beside_in_library(from, &path), place)
            }
            (Some("file"), _) => Ok(Origin::Disk(self.folder_of(reference.span.file).join(path))),
            _ => Err(form.special.malformed(reference)),
        }
    }

    /// (include "file" ...), (include-ci "file" ...)
    pub(super) fn include(&mut self, form: Form) -> Result<Vec<Syntax>> {
        let dialect = (form.special == Special::IncludeFolded).then_some(Dialect::R4RS);
        let mut forms = Vec::new();
        for reference in form.operands {
            forms.extend(self.read(&self.locate(form, reference)?, Some(reference.span), dialect)?);
        }
        Ok(forms)
    }

    /// (##include REFERENCE), (##include-once REFERENCE). What a program takes from the library joins the library.
    pub(super) fn ribbit_include(&mut self, form: Form, scope: ScopeId) -> Result<(Vec<Syntax>, ScopeId)> {
        let [reference] = form.operands else { return Err(form.malformed()) };
        let origin = self.locate(form, reference)?;
        let names_library = reference.as_list().is_some_and(|parts| parts[0].as_name() == Some("ribbit"));
        let joins_library =
            (names_library || matches!(origin, Origin::Library(_))) && self.scopes.is_top_level(scope);
        let place = Some(reference.span);
        if joins_library && scope != LIBRARY {
            let forms = self.read_once(&origin, place)?;
            self.scan_top_level(&forms, LIBRARY)?;
            return self.add_extras().map(|()| (Vec::new(), scope));
        }
        let forms = match form.special {
            Special::IncludeOnce => self.read_once(&origin, place)?,
            _ => self.read(&origin, place, None)?,
        };
        Ok((forms, scope))
    }

    /// (##include-string REFERENCE)
    pub(super) fn include_string(&mut self, form: Form) -> Result<Expr> {
        let [reference] = form.operands else { return Err(form.malformed()) };
        let file = self.open(&self.locate(form, reference)?, Some(reference.span))?;
        let codes: Vec<u32> = self.sources.text(file).chars().map(u32::from).collect();
        self.count_literal_elements(codes.len(), form.span())?;
        Ok(Expr::constant(Constant::String(self.target.model.string(&codes)), form.span()))
    }
}

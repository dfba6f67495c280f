//! Finds and loads the programs that a script tests.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use hack_assembler::{Diagnostic, Image};

use super::Runner;
use crate::script::parser::{Action, Command};
use crate::script::variable::Variable;
use crate::script::{Failure, Note};

impl Runner<'_> {
    /// A program is read, and its warnings are told, only the first time.
    pub(in crate::script) fn program(
        &mut self,
        name: &str,
        span: &Range<usize>,
    ) -> Result<Rc<Image>, Failure> {
        if !self.programs.contains_key(name) {
            let path = self.find(name).map_err(|error| self.script.mark(error, span, ""))?;
            let image = self.read(&path)?;
            self.programs.insert(name.to_owned(), image);
        }
        Ok(Rc::clone(&self.programs[name]))
    }

    /// The course's newer scripts have no `load`, and expect the program of their own name.
    pub(in crate::script) fn namesake(&mut self) -> Result<Option<Rc<Image>>, Failure> {
        let has = |test: fn(&Action) -> bool| Command::actions(self.commands).any(test);
        if has(|action| matches!(action, Action::Load(_) | Action::Set(Variable::Rom(_), _))) {
            return Ok(None);
        }
        let stem = self.script.path.file_stem().unwrap_or_default().to_string_lossy();
        let source = self.find(&format!("{stem}.asm"));
        match source.or_else(|error| self.find(&format!("{stem}.hack")).map_err(|_| error)) {
            Ok(path) => self.read(&path).map(Some),
            Err(_) if !has(|action| matches!(action, Action::Ticktock)) => Ok(None),
            Err(error) if self.finder.is_some() => Err(error.into()),
            Err(_) => {
                let name = self.script.path.display();
                let message = format!("{name} loads no program, and there is no {stem}.asm beside it");
                Err(Diagnostic::error(message).into())
            }
        }
    }

    fn find(&self, name: &str) -> Result<PathBuf, Diagnostic> {
        if let Some(find) = self.finder {
            return find(name).map_err(Diagnostic::error);
        }
        let path = self.files.beside(&self.script.path, name);
        if self.files.exists(&path) {
            return Ok(path);
        }
        let source =
            self.files.beside(&self.script.path, &Path::new(name).with_extension("asm").to_string_lossy());
        let error = Diagnostic::error(format!("there is no file {}", path.display()));
        let hint = format!("make it with `hack asm {}`", source.display());
        Err(if self.files.exists(&source) { error.help(hint) } else { error })
    }

    fn read(&mut self, path: &Path) -> Result<Rc<Image>, Failure> {
        let assembly =
            hack_assembler::load_with(self.options.dialect, path, None, |path| self.files.read(path))
                .map_err(|error| error.diagnostics)?;
        assembly.warnings.into_iter().for_each(|warning| (self.notify)(Note::Warning(warning)));
        Ok(Rc::new(assembly.image))
    }
}

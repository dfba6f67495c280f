//! Finds and loads the programs that a script tests.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use hack_assembler::{Diagnostic, Image};

use super::{IDLE_LIMIT, Runner};
use crate::script::files::beside;
use crate::script::{Failure, Note};

impl<'a> Runner<'a> {
    /// A program is read, and its warnings are told, only the first time.
    pub(super) fn load(&mut self, name: &'a str, span: &Range<usize>) -> Result<(), Failure> {
        if !self.programs.contains_key(name) {
            let path = self.find(name).map_err(|error| self.script.mark(error, span, ""))?;
            let image = self.read(&path)?;
            self.programs.insert(name, image);
        }
        self.computer.load(self.programs[name].clone());
        // Loading takes as long as many commands, which matters if it is done in an endless loop.
        self.idle_commands += IDLE_LIMIT / 1000;
        Ok(())
    }

    /// The course's newer scripts have no `load`, and expect the program of their own name.
    pub(super) fn load_namesake(&mut self, is_needed: bool) -> Result<(), Failure> {
        let stem = self.script.path.file_stem().unwrap_or_default().to_string_lossy();
        let source = self.find(&format!("{stem}.asm"));
        match source.or_else(|error| self.find(&format!("{stem}.hack")).map_err(|_| error)) {
            Ok(path) => {
                let image = self.read(&path)?;
                self.computer.load(image);
                Ok(())
            }
            Err(_) if !is_needed => Ok(()),
            Err(error) if self.script.finder.is_some() => Err(error.into()),
            Err(_) => {
                let name = self.script.path.display();
                let message = format!("{name} loads no program, and there is no {stem}.asm beside it");
                Err(Diagnostic::error(message).into())
            }
        }
    }

    fn find(&self, name: &str) -> Result<PathBuf, Diagnostic> {
        if let Some(find) = self.script.finder {
            return find(name).map_err(Diagnostic::error);
        }
        let path = beside(self.script.path, name);
        if path.exists() {
            return Ok(path);
        }
        let source = beside(self.script.path, &Path::new(name).with_extension("asm").to_string_lossy());
        let error = Diagnostic::error(format!("there is no file {}", path.display()));
        let hint = format!("make it with `hack asm {}`", source.display());
        Err(if source.exists() { error.help(hint) } else { error })
    }

    fn read(&mut self, path: &Path) -> Result<Rc<Image>, Failure> {
        let assembly =
            hack_assembler::load_in(self.options.dialect, path, None).map_err(|error| error.diagnostics)?;
        assembly.warnings.into_iter().for_each(|warning| (self.notify)(Note::Warning(warning)));
        Ok(Rc::new(assembly.image))
    }
}

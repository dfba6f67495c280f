//! Names as small numbers, so that the rest of the assembler never compares or hashes their text.

use std::collections::HashMap;
use std::rc::Rc;

/// A symbol, a macro's name, a directive or a part of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Name(u32);

impl Name {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
pub(super) struct Names {
    texts: Vec<Rc<str>>,
    by_text: HashMap<Rc<str>, Name>,
}

impl Names {
    pub(super) fn intern(&mut self, text: &str) -> Name {
        if let Some(&name) = self.by_text.get(text) {
            return name;
        }
        let text = Rc::<str>::from(text);
        let name = self.push(text.clone());
        self.by_text.insert(text, name);
        name
    }

    /// A name that is spelt like `name` and equal to no other: a local label in one expansion of its macro.
    pub(super) fn fresh(&mut self, name: Name) -> Name {
        self.push(self.texts[name.index()].clone())
    }

    pub(super) fn text(&self, name: Name) -> &str {
        &self.texts[name.index()]
    }

    pub(super) fn is_local(&self, name: Name) -> bool {
        self.text(name).starts_with('%')
    }

    fn push(&mut self, text: Rc<str>) -> Name {
        self.texts.push(text);
        Name(self.texts.len() as u32 - 1)
    }
}

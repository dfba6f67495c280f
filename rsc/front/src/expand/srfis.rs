//! The SRFI libraries that are built in. `(srfi 1)` is the library's file `srfi/1.sld`, and its feature is `srfi-1`.

use super::Expander;
use super::scope::LIBRARY;
use super::special::Form;
use crate::error::Result;
use crate::ir::{Constant, Expr};
use crate::source::Origin;
use crate::syntax::{Datum, Syntax};
use crate::unit::Role;

/// Gives the text of a library's file, on a VM that has it at hand.
const FETCH: &str = "%library-text";

/// The feature of a name such as `(srfi 1)`.
pub fn feature_of(name: &Syntax) -> Option<String> {
    match name.as_list()? {
        [first, Syntax { datum: Datum::Integer(number), .. }] if first.as_name() == Some("srfi") => {
            Some(format!("srfi-{number}"))
        }
        _ => None,
    }
}

impl Expander<'_, '_> {
    /// The path of the library that has this feature. They are all written on top of R7RS.
    pub(super) fn srfi_file(&self, feature: &str) -> Option<String> {
        let number: u32 = feature.strip_prefix("srfi-")?.parse().ok()?;
        let is_there = feature == format!("srfi-{number}") && self.modules.has_feature("r7rs");
        self.includes.library.find(&format!("srfi/{number}.sld")).filter(|_| is_there)
    }

    /// The name of a library that exports this name.
    pub(super) fn srfi_exporting(&self, name: &str) -> Option<String> {
        self.includes.library.files.built_in.iter().find_map(|(path, text)| {
            let number = path.strip_prefix("srfi/")?.strip_suffix(".sld")?;
            let (exports, _) = text.split_once("(export")?.1.split_once(')')?;
            let mut lines = exports.lines().filter(|line| !line.contains(';'));
            lines.any(|line| line.split(' ').any(|export| export == name)).then(|| format!("(srfi {number})"))
        })
    }

    /// (%srfi-text FEATURE)
    pub(super) fn srfi_text(&mut self, form: Form) -> Result<Expr> {
        let [feature] = form.operands else { return Err(form.malformed()) };
        let path = feature.as_name().and_then(|feature| self.srfi_file(feature));
        let path = path.ok_or_else(|| form.special.malformed(feature))?;
        let (procedure, text) = if self.target.has_primitive(FETCH) && self.includes.library.folder.is_none()
        {
            (FETCH, path)
        } else {
            ("%text", self.includes.library.text_for_eval(&path).ok_or_else(|| form.malformed())?)
        };
        let span = form.span();
        let text = Syntax { datum: Datum::String(text.chars().map(u32::from).collect()), span };
        self.expression(&Syntax::list([Syntax::symbol(procedure, span), text], span), LIBRARY)
    }

    /// A program that quotes the name of a library may give it to `eval`, which then needs its text.
    pub(super) fn carry_quoted_srfis(&mut self, datum: &Syntax) {
        if matches!(self.sources.origin(datum.span.file), Origin::Library(_)) {
            return;
        }
        match feature_of(datum).filter(|feature| self.srfi_file(feature).is_some()) {
            Some(feature) => {
                let role = Role::FeatureUse(vec![(feature, Constant::Boolean(true))]);
                let global = self.unit.add_global("use-feature", true, role);
                self.unit.program.body.push(Expr::global(global, datum.span));
            }
            None => datum.parts().for_each(|part| self.carry_quoted_srfis(part)),
        }
    }
}

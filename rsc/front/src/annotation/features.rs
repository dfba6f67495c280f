//! Features, and conditions on them.

use std::collections::{BTreeMap, BTreeSet};

use super::datum::form;
use crate::ir::Constant;

/// `%%x` and `##x` are one name. This is its `##` spelling.
pub fn canonical_name(name: &str) -> String {
    name.strip_prefix("%%").map_or_else(|| name.to_owned(), |rest| format!("##{rest}"))
}

/// The features that are on, with their values. A live primitive is a feature that is on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Features {
    values: BTreeMap<String, Constant>,
    pinned: BTreeSet<String>,
}

impl Features {
    /// Fixes a feature's value for good. `#f` pins it off.
    pub fn pin(&mut self, name: &str, value: Constant) {
        let name = canonical_name(name);
        self.pinned.remove(&name);
        self.set(&name, value);
        self.pinned.insert(name);
    }

    /// Gives a feature a value unless it is pinned, and says whether that changed it. `#f` turns it off.
    pub fn set(&mut self, name: &str, value: Constant) -> bool {
        let name = canonical_name(name);
        if self.pinned.contains(&name) {
            false
        } else if value == Constant::Boolean(false) {
            self.values.remove(&name).is_some()
        } else {
            self.values.insert(name, value.clone()) != Some(value)
        }
    }

    /// Turns a feature on unless it is pinned, and says whether that changed it.
    pub fn enable(&mut self, name: &str) -> bool {
        !self.is_on(name) && self.set(name, Constant::Boolean(true))
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.value(name).is_some()
    }

    pub fn is_pinned(&self, name: &str) -> bool {
        self.pinned.contains(&canonical_name(name))
    }

    pub fn value(&self, name: &str) -> Option<&Constant> {
        if name.starts_with("%%") { self.values.get(&canonical_name(name)) } else { self.values.get(name) }
    }

    /// Every feature that is on.
    pub fn values(&self) -> &BTreeMap<String, Constant> {
        &self.values
    }
}

impl From<BTreeMap<String, Constant>> for Features {
    fn from(values: BTreeMap<String, Constant>) -> Self {
        Self { values, pinned: BTreeSet::new() }
    }
}

/// A test on features. `(and)` always holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    Feature(String),
    And(Vec<Condition>),
    Or(Vec<Condition>),
    Not(Box<Condition>),
}

impl Condition {
    /// COND = NAME | (and COND ...) | (or COND ...) | (not COND)
    pub fn parse(datum: &Constant) -> Result<Self, String> {
        let all = |items: &[Constant]| items.iter().map(Self::parse).collect::<Result<_, _>>();
        match (datum, form(datum)) {
            (Constant::Symbol(name), _) => Ok(Self::Feature(canonical_name(name))),
            (_, Some(("and", items))) => Ok(Self::And(all(items)?)),
            (_, Some(("or", items))) => Ok(Self::Or(all(items)?)),
            (_, Some(("not", [item]))) => Ok(Self::Not(Box::new(Self::parse(item)?))),
            _ => Err("a condition is a feature's name, `(and ...)`, `(or ...)` or `(not CONDITION)`".into()),
        }
    }

    pub fn holds(&self, features: &Features) -> bool {
        match self {
            Self::Feature(name) => features.is_on(name),
            Self::And(parts) => parts.iter().all(|part| part.holds(features)),
            Self::Or(parts) => parts.iter().any(|part| part.holds(features)),
            Self::Not(part) => !part.holds(features),
        }
    }

    /// Whether it goes on holding, once it does, however many more features come on.
    pub fn is_monotonic(&self) -> bool {
        match self {
            Self::Feature(_) => true,
            Self::And(parts) | Self::Or(parts) => parts.iter().all(Self::is_monotonic),
            Self::Not(_) => false,
        }
    }

    pub fn mentions(&self, feature: &str) -> bool {
        match self {
            Self::Feature(name) => name == feature,
            Self::And(parts) | Self::Or(parts) => parts.iter().any(|part| part.mentions(feature)),
            Self::Not(part) => part.mentions(feature),
        }
    }
}

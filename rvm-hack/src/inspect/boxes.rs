//! Ribs as a picture of boxes and arrows shows them.

use super::{Inspector, View};
use crate::debug_info::StepOperand;
use crate::op::Op;
use crate::word::{self, PAIR, PROCEDURE, STRING, SYMBOL, VECTOR};

const FIELD_WIDTH: usize = 18;
const TAGS: [(i16, &str); 5] =
    [(PAIR, "pair"), (PROCEDURE, "procedure"), (SYMBOL, "symbol"), (STRING, "string"), (VECTOR, "vector")];

/// A rib, field by field.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rib {
    /// Whether it is an instruction, and not data.
    pub is_instruction: bool,
    /// For an instruction: its steps, its operand, and what comes next.
    pub fields: [Field; 3],
}

/// One word of a rib or of the stack.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// What it stands for, in a few characters. It is empty for a field that is not used.
    pub text: String,
    /// The rib that it points to.
    pub rib: Option<u16>,
    /// Whether that rib is a pair, a vector or an instruction, whose shape says more than the text.
    pub has_parts: bool,
}

impl Inspector {
    /// The fields of a rib. `None` for a word that is no rib.
    pub fn rib(&self, memory: &[u16], rib: u16) -> Option<Rib> {
        let view = self.view(memory);
        let instruction = view.instruction_fields(rib).map(|fields| Rib { is_instruction: true, fields });
        instruction.or_else(|| Some(Rib { is_instruction: false, fields: view.data_fields(rib)? }))
    }

    /// A value, as it would be shown in a field.
    pub fn field(&self, memory: &[u16], value: u16) -> Field {
        self.view(memory).field(value)
    }
}

impl Field {
    /// One that points to a rib or an instruction.
    pub fn pointer(rib: u16) -> Field {
        Field { text: format!("rib {rib}"), rib: Some(rib), has_parts: true }
    }

    fn plain(text: impl Into<String>) -> Field {
        Field { text: text.into(), ..Field::default() }
    }
}

impl View<'_> {
    fn field(self, value: u16) -> Field {
        // A packed instruction's number may look like an integer, but it is never a value.
        if self.fields(value).and(self.steps(value)).is_some() {
            return Field::pointer(value);
        }
        Field {
            text: self.show(value, FIELD_WIDTH),
            rib: self.fields(value).map(|_| value),
            has_parts: [PAIR, VECTOR].iter().any(|&tag| self.tagged(value, tag).is_some()),
        }
    }

    fn data_fields(self, rib: u16) -> Option<[Field; 3]> {
        let words = self.fields(rib)?;
        let mut fields = words.map(|word| self.field(word));
        if let Some((_, name)) = TAGS.iter().find(|(tag, _)| word::tag(*tag) == words[2]) {
            fields[2] = Field::plain(*name);
        }
        // The name of a symbol from the ROM is packed text, and no rib.
        if let Some(name) = self.tagged(rib, SYMBOL).and(self.text(words[1])) {
            fields[1] = Field::plain(format!("{name:?}"));
        }
        Some(fields)
    }

    fn instruction_fields(self, rib: u16) -> Option<[Field; 3]> {
        let (steps, [_, operand, next]) = self.instruction(rib)?;
        let successors = self.successors(rib);
        let code = |rib| successors.contains(&rib).then(|| Field::pointer(rib));
        let shown = steps.iter().map(|step| match step.operand {
            StepOperand::Fixed(fixed) => self.show_step(&step.label, fixed),
            _ => step.label.clone(),
        });
        let taker = steps.iter().find(|step| matches!(step.operand, StepOperand::InRib));
        let operand = taker.map(|step| match Op::named(&step.label) {
            Some(op) if op.is_branch() => code(operand).unwrap_or_default(),
            op => {
                let is_number = op.is_some_and(|op| op.takes_offset() || op.takes_count());
                let text = self.show_step(&step.label, operand).split_off(step.label.len() + 1);
                Field { text, rib: self.field(operand).rib.filter(|_| !is_number), has_parts: false }
            }
        });
        let steps = Field::plain(shown.collect::<Vec<_>>().join(", "));
        Some([steps, operand.unwrap_or_default(), code(next).unwrap_or_default()])
    }
}

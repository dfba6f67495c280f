//! A fault in the program's own words: its labels and its source lines.

use hack_assembler::{Diagnostic, Image, Instruction};

use crate::{Fault, FaultKind, Machine};

impl Fault {
    /// Whether the program has only come to its end, as the course's own Add.asm does. That is no mistake.
    pub fn is_end(&self) -> bool {
        matches!(self.kind, FaultKind::End(_))
    }

    /// The whole story: the cause, the instruction and its address, and its source line if the image has one.
    /// For [the program's end](Self::is_end) it is a note, and not an error.
    pub fn diagnostic(&self, image: &Image, machine: &Machine) -> Diagnostic {
        let instruction = Instruction(machine.fetch(self.instruction));
        let place = image.address_name(self.instruction);
        let diagnostic = if self.is_end() {
            Diagnostic::note(format!("the program ran off its end, after `{instruction}` at {place}"))
                .help("a real CPU would run on; `(END) @END 0;JMP` holds it")
        } else {
            Diagnostic::error(format!("`{instruction}` at {place}: {self}"))
        };
        image.point_at(self.instruction, diagnostic)
    }
}

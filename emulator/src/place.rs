//! A fault in the program's own words: its labels and its source lines.

use hack_assembler::{Diagnostic, Image, Instruction, Line};

use crate::{Fault, Machine};

impl Fault {
    /// The whole story: the cause, the instruction and its address, and its source line if the image has one.
    pub fn diagnostic(&self, image: &Image, machine: &Machine) -> Diagnostic {
        let instruction = Instruction(machine.fetch(self.instruction));
        let place = image.address_name(self.instruction);
        let diagnostic = Diagnostic::error(format!("`{instruction}` at {place}: {self}"));
        match image.origin(self.instruction) {
            Some(origin) if origin.line == origin.written => mark(diagnostic, image, origin.line, ""),
            Some(origin) => {
                mark(mark(diagnostic, image, origin.written, ""), image, origin.line, "in this macro call")
            }
            None => diagnostic,
        }
    }
}

/// Marks a line's code, without its indentation and its comment.
fn mark(diagnostic: Diagnostic, image: &Image, line: Line, label: &str) -> Diagnostic {
    let Some((name, text)) = image.source_line(line) else { return diagnostic };
    let file = &image.sources[line.file as usize].text;
    let start: usize = file.split_inclusive('\n').take(line.number as usize - 1).map(str::len).sum();
    let code = text.split_once("//").map_or(text, |(code, _)| code).trim_end();
    diagnostic.at(name, file, start + code.len() - code.trim_start().len()..start + code.len(), label)
}

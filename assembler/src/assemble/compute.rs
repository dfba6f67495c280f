//! C-instructions, and the hints for the usual mistakes in them.

use super::Assembler;
use super::lexer::{Kind, Span, Token};
use super::problem::Problem;
use super::statement::check_readable;
use crate::instruction::{Instruction, computation_bits, destination_bits, jump_bits};

#[derive(Clone, Copy)]
enum Field {
    Destination,
    Computation,
    Jump,
}

impl Field {
    fn name(self) -> &'static str {
        match self {
            Field::Destination => "destination",
            Field::Computation => "computation",
            Field::Jump => "jump",
        }
    }

    fn bits(self, text: &str) -> Option<u16> {
        match self {
            Field::Destination => destination_bits(text),
            Field::Computation => computation_bits(text),
            Field::Jump => jump_bits(text),
        }
    }

    fn hint(self, text: &str) -> String {
        match self {
            Field::Destination => "a destination is one or more of A, D and M".to_owned(),
            Field::Jump => "the jumps are JGT, JEQ, JGE, JLT, JNE, JLE and JMP".to_owned(),
            Field::Computation if jump_bits(text).is_some() => {
                format!("a jump follows a computation: `0;{text}`")
            }
            Field::Computation if text.parse::<u16>().is_ok() => {
                format!("the ALU makes only 0, 1 and -1: load other numbers with `@{text}`, and use A")
            }
            Field::Computation if text.starts_with("ALU[") => {
                "`ALU[...]` holds seven bits: a, then c1 to c6".to_owned()
            }
            Field::Computation => {
                "there are 0, 1, -1, x, !x, -x, x+1, x-1, and D with A or M joined by +, -, & or |".to_owned()
            }
        }
    }
}

impl Assembler<'_> {
    /// The course's assembler also takes an address in brackets, anywhere: `D=M[5]` is `@5` and then `D=M`.
    pub(super) fn c_instruction(&mut self, tokens: &[Token]) -> Result<(), Problem> {
        let brackets =
            split_at(tokens, &["["]).and_then(|(before, rest)| Some((before, split_at(rest, &["]"])?)));
        match brackets {
            Some((before, _)) if before.last().is_some_and(|last| self.text(last.span) == "ALU") => {
                self.emit_compute(tokens)?;
                self.use_addition(Span::over(tokens), "`ALU[...]`")
            }
            Some((before @ [_, ..], (address @ [_, ..], after))) => {
                self.load_value(address)?;
                let rest = [before, after].concat();
                self.emit_compute(&rest)?;
                let proper = format!("`@{}` and then `{}`", self.spelling(address), self.spelling(&rest));
                self.warn_of_spelling(tokens, &proper);
                Ok(())
            }
            _ => self.emit_compute(tokens),
        }
    }

    /// A mistake takes its word too, so that the addresses after it stay right.
    fn emit_compute(&mut self, tokens: &[Token]) -> Result<(), Problem> {
        let instruction = check_readable(tokens).and_then(|()| self.compute(tokens));
        self.emit(instruction.as_ref().map_or(0, |instruction| instruction.0), false);
        let instruction = instruction?;
        let has_comma = tokens.iter().any(|token| token.kind == Kind::Mark(","));
        if has_comma || tokens[tokens.len() - 1].kind == Kind::Mark(";") {
            self.warn_of_spelling(tokens, &format!("`{instruction}`"));
        }
        Ok(())
    }

    // c-instruction = (destination "=")? computation ((";" | ",") jump?)?
    fn compute(&self, tokens: &[Token]) -> Result<Instruction, Problem> {
        let assignment = split_at(tokens, &["="]).filter(|(to, _)| split_at(to, &[";"]).is_none());
        let (destination, rest) = assignment.map_or((None, tokens), |(to, rest)| (Some(to), rest));
        if destination.is_none() && split_at(rest, &[";"]).is_none() {
            self.check_not_a_call(tokens)?;
        }
        let (computation, jump) = split_at(rest, &[";", ","]).unwrap_or((rest, &[]));
        Ok(Instruction::compute(
            destination.map_or(Ok(0), |destination| self.field(Field::Destination, destination, tokens))?,
            self.field(Field::Computation, computation, tokens)?,
            if jump.is_empty() { 0 } else { self.field(Field::Jump, jump, tokens)? },
        ))
    }

    /// A line that starts with a long word was never meant as a computation.
    fn check_not_a_call(&self, tokens: &[Token]) -> Result<(), Problem> {
        let Kind::Name(name) = tokens[0].kind else { return Ok(()) };
        let word = self.names.text(name);
        if word.len() == 1 || word == "ALU" || jump_bits(&word.to_ascii_uppercase()).is_some() {
            return Ok(());
        }
        let problem = Problem::new(tokens[0].span, format!("`{word}` is not an instruction or a macro"));
        Err(match (word, word.strip_suffix(':')) {
            (_, Some(label)) => problem.help(format!("a label is written `({label})`")),
            ("push" | "pop" | "function" | "call" | "goto" | "label", _) if self.macros.is_empty() => {
                problem.help("this looks like the course's VM language, which must be translated to assembly first")
            }
            _ => problem.help("an instruction is `@value` or `dest=computation;jump`, and a macro is defined before its calls"),
        })
    }

    fn field(&self, field: Field, tokens: &[Token], instruction: &[Token]) -> Result<u16, Problem> {
        let text = self.spelling(tokens);
        field.bits(&text).ok_or_else(|| {
            let (name, upper) = (field.name(), text.to_ascii_uppercase());
            if text.is_empty() {
                Problem::new(Span::over(instruction), format!("the {name} is missing"))
                    .help(field.hint(&text))
            } else if field.bits(&upper).is_some() {
                Problem::new(Span::over(tokens), format!("the {name} `{text}` must be in upper case"))
                    .help(format!("write `{}`", self.spelling(instruction).to_ascii_uppercase()))
            } else {
                Problem::new(Span::over(tokens), format!("`{text}` is not a {name}")).help(field.hint(&upper))
            }
        })
    }
}

fn split_at<'a>(tokens: &'a [Token], marks: &[&str]) -> Option<(&'a [Token], &'a [Token])> {
    let index =
        tokens.iter().position(|token| matches!(token.kind, Kind::Mark(mark) if marks.contains(&mark)))?;
    Some((&tokens[..index], &tokens[index + 1..]))
}

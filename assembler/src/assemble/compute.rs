//! C-instructions, and the hints for the usual mistakes in them.

use super::Assembler;
use super::lexer::{Kind, Span, Token};
use super::problem::Problem;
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
    // c-instruction = (destination "=")? computation (";" jump)?
    pub(super) fn compute(&self, tokens: &[Token]) -> Result<Instruction, Problem> {
        let (rest, jump) = split_at(tokens, ";").map_or((tokens, None), |(rest, jump)| (rest, Some(jump)));
        let (destination, computation) =
            split_at(rest, "=").map_or((None, rest), |(to, rest)| (Some(to), rest));
        if destination.is_none() && jump.is_none() {
            self.check_not_a_call(tokens)?;
        }
        Ok(Instruction::compute(
            destination.map_or(Ok(0), |destination| self.field(Field::Destination, destination, tokens))?,
            self.field(Field::Computation, computation, tokens)?,
            jump.map_or(Ok(0), |jump| self.field(Field::Jump, jump, tokens))?,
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

    /// The text of some tokens, without the spaces between them.
    fn spelling(&self, tokens: &[Token]) -> String {
        tokens.iter().filter(|token| token.is_written()).map(|token| self.text(token.span)).collect()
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

fn split_at<'a>(tokens: &'a [Token], mark: &'static str) -> Option<(&'a [Token], &'a [Token])> {
    let index = tokens.iter().position(|token| token.kind == Kind::Mark(mark))?;
    Some((&tokens[..index], &tokens[index + 1..]))
}

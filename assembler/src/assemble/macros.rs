//! Macros: lines of tokens, with holes for arguments and for local labels.

use std::rc::Rc;

use super::conditions::Conditions;
use super::lexer::{self, Kind, Span, Token};
use super::names::Name;
use super::problem::Problem;
use super::statement::{check_readable, is_one_argument};
use super::{Assembler, NESTING_LIMIT};
use crate::error::counted;
use crate::instruction::destination_bits;

const FORM: &str = ".macro name parameter, parameter";

pub(super) struct Macro {
    name: Name,
    place: Span,
    parameters: usize,
    locals: Vec<Name>,
    body: Vec<(Span, Vec<Piece>)>,
}

enum Piece {
    Token(Token),
    Parameter(usize, Span),
    Local(usize, Span),
}

impl Assembler<'_> {
    // macro = ".macro" name (name ("," name)*)? NEWLINE line* ".end"
    pub(super) fn define_macro<'t>(
        &mut self,
        header: &[Token],
        lines: &mut impl Iterator<Item = &'t [Token]>,
    ) {
        self.statement = Span::over(header);
        self.context.order += 1;
        if let Err(problem) = self.body(lines).and_then(|body| self.add_macro(&header[1..], &body)) {
            self.report(problem);
        }
    }

    fn body<'t>(
        &mut self,
        lines: &mut impl Iterator<Item = &'t [Token]>,
    ) -> Result<Vec<&'t [Token]>, Problem> {
        let unclosed = Problem::new(self.statement, "this macro has no `.end`").fatal();
        let mut body = Vec::new();
        for line in lines {
            self.spend(line.len())?;
            match self.directive_name(line) {
                Some(".end") if line.len() > 1 => {
                    return Err(Problem::new(line[1].span, "expected the end of the line"));
                }
                Some(".end") => return Ok(body),
                Some(".macro") => return Err(unclosed.also(Span::over(line), "before the next one starts")),
                _ => body.push(line),
            }
        }
        Err(unclosed)
    }

    fn add_macro(&mut self, header: &[Token], body: &[&[Token]]) -> Result<(), Problem> {
        check_readable(header)?;
        let (name, place) = self.one_name(header.get(..1).unwrap_or_default(), FORM)?;
        let text = self.names.text(name);
        if text.starts_with(['.', '%']) || destination_bits(text).is_some() || text == "ALU" {
            return Err(Problem::new(place, format!("a macro cannot be called `{text}`"))
                .help("its calls would look like instructions, directives or local labels"));
        }
        if let Some(first) = self.macros.get(&name) {
            return Err(Problem::new(place, format!("the macro `{text}` is defined twice"))
                .also(first.place, "first defined here"));
        }

        let mut parameters = Vec::new();
        for item in lexer::split_list(&header[1..]) {
            let (parameter, span) = self.one_name(item, FORM)?;
            if parameters.contains(&parameter) {
                return Err(Problem::new(span, "two parameters have this name"));
            }
            parameters.push(parameter);
        }

        let mut locals = Vec::new();
        let mut piece = |&token: &Token| match token.kind {
            Kind::Name(name) if let Some(index) = index_of(&parameters, name) => {
                Piece::Parameter(index, token.span)
            }
            Kind::Name(name) if self.names.is_local(name) => {
                let index = index_of(&locals, name).unwrap_or_else(|| {
                    locals.push(name);
                    locals.len() - 1
                });
                Piece::Local(index, token.span)
            }
            _ => Piece::Token(token),
        };
        let body =
            body.iter().map(|line| (Span::over(line), line.iter().map(&mut piece).collect())).collect();
        self.macros.insert(name, Rc::new(Macro { name, place, parameters: parameters.len(), locals, body }));
        Ok(())
    }

    // macro-call = name (argument ("," argument)*)?
    pub(super) fn expand(&mut self, called: &Macro, call: &[Token]) -> Result<(), Problem> {
        let arguments = lexer::split_list(&call[1..]);
        self.check_call(called, &arguments)?;
        let locals: Vec<Name> = called.locals.iter().map(|&local| self.names.fresh(local)).collect();

        let outer_call = self.context.call;
        self.context.call = outer_call.or(Some(self.statement));
        self.macro_depth += 1;
        let mut conditions = Conditions::default();
        let mut line = Vec::new();
        for (written, pieces) in &called.body {
            line.clear();
            for piece in pieces {
                match *piece {
                    Piece::Token(token) => line.push(token),
                    Piece::Local(index, span) => line.push(Token { kind: Kind::Name(locals[index]), span }),
                    // Arguments can double at every level, and a line that is past the limit is never assembled.
                    Piece::Parameter(..) if line.len() > super::TOKEN_LIMIT => break,
                    Piece::Parameter(index, span) => push_argument(&mut line, arguments[index], span),
                }
            }
            self.run_line(&line, *written, &mut conditions);
            if self.problems.must_stop() {
                break;
            }
        }
        self.close_conditions(conditions);
        self.macro_depth -= 1;
        self.context.call = outer_call;
        Ok(())
    }

    fn check_call(&self, called: &Macro, arguments: &[&[Token]]) -> Result<(), Problem> {
        let name = self.names.text(called.name);
        if arguments.len() != called.parameters {
            let message =
                format!("`{name}` takes {}, not {}", counted(called.parameters, "argument"), arguments.len());
            Err(Problem::new(self.statement, message).also(called.place, "defined here"))
        } else if arguments.iter().any(|argument| argument.is_empty()) {
            Err(Problem::new(self.statement, format!("an argument of `{name}` is empty")))
        } else if self.macro_depth == NESTING_LIMIT {
            Err(Problem::new(self.statement, format!("macro calls nest more than {NESTING_LIMIT} deep"))
                .fatal())
        } else {
            Ok(())
        }
    }
}

fn index_of(names: &[Name], name: Name) -> Option<usize> {
    names.iter().position(|&known| known == name)
}

/// An argument of several tokens stays one operand: with `1+2` for `n`, `n*3` is 9.
fn push_argument(line: &mut Vec<Token>, argument: &[Token], span: Span) {
    if argument.len() == 1 || is_one_argument(argument) {
        line.extend(argument);
    } else {
        line.push(Token { kind: Kind::ArgumentStart, span });
        line.extend(argument);
        line.push(Token { kind: Kind::ArgumentEnd, span });
    }
}

//! Assembly text to ROM words, in two passes.
//!
//! The first pass runs through the statements, expanding macros and includes as it meets them. It places
//! every word and label, and leaves each expression for the second pass, when all names are known.

mod compute;
mod conditions;
mod dialect;
mod directives;
mod expression;
mod lexer;
mod lint;
mod loose_names;
mod macros;
mod names;
mod problem;
mod resolve;
mod statement;
mod symbols;

use std::collections::HashMap;
use std::io;
use std::rc::Rc;

use self::conditions::Conditions;
use self::lexer::{Span, Token};
use self::macros::Macro;
use self::names::{Name, Names};
use self::problem::{Context, Problem, Problems};
use self::resolve::Deferred;
use self::symbols::Symbols;
use crate::{Assembly, Error, Image, Line, Origin, Source, text};

pub use self::dialect::Dialect;
pub(crate) use self::lexer::is_symbol;

/// How deep macros, includes, parentheses and constants may each nest.
const NESTING_LIMIT: usize = 256;

/// How many tokens a program may have with its macros and includes expanded: many times a full ROM's.
const TOKEN_LIMIT: usize = 4_000_000;

/// Assembles a program that includes no other file. Messages call it `name`.
///
/// ```
/// let assembly = hack_assembler::assemble("two.asm", "@2\nD=A\n")?;
/// assert_eq!(assembly.image.words, [2, 0b1110_1100_0001_0000]);
/// # Ok::<(), hack_assembler::Error>(())
/// ```
pub fn assemble(name: &str, text: &str) -> Result<Assembly, Error> {
    assemble_with(name, text, |_| Err(io::Error::other("this program is assembled without other files")))
}

/// Assembles a program, and calls `load` for the text of each file that it includes.
///
/// The path that `load` gets is the one in the `.include`, joined to the folder of the including file's name.
pub fn assemble_with(
    name: &str,
    text: &str,
    load: impl FnMut(&str) -> io::Result<String>,
) -> Result<Assembly, Error> {
    assemble_in(Dialect::default(), name, text, load)
}

/// The same as [`assemble_with`], in a dialect of the caller's choice.
pub fn assemble_in(
    dialect: Dialect,
    name: &str,
    text: &str,
    mut load: impl FnMut(&str) -> io::Result<String>,
) -> Result<Assembly, Error> {
    let mut assembler = Assembler::new(dialect, &mut load);
    let file = assembler.add_source(name.to_owned(), text.to_owned());
    assembler.run_file(file);
    assembler.finish()
}

struct Assembler<'a> {
    load: &'a mut dyn FnMut(&str) -> io::Result<String>,
    dialect: Dialect,
    has_directive: bool,
    image: Image,
    /// How many words there are, with those that do not fit the ROM.
    length: usize,
    /// The statement that made the first word that does not fit.
    overflow: Option<(Span, Context)>,
    names: Names,
    symbols: Symbols,
    macros: HashMap<Name, Rc<Macro>>,
    deferred: Vec<Deferred>,
    problems: Problems,
    /// The statement that is being assembled, as it is written.
    statement: Span,
    context: Context,
    open_files: Vec<u32>,
    macro_depth: usize,
    tokens_seen: usize,
}

impl<'a> Assembler<'a> {
    fn new(dialect: Dialect, load: &'a mut dyn FnMut(&str) -> io::Result<String>) -> Self {
        let mut names = Names::default();
        let image = Image::default();
        Assembler {
            load,
            dialect,
            has_directive: false,
            symbols: Symbols::new(image.board, &mut names),
            image,
            length: 0,
            overflow: None,
            names,
            macros: HashMap::new(),
            deferred: Vec::new(),
            problems: Problems::default(),
            statement: Span::default(),
            context: Context::default(),
            open_files: Vec::new(),
            macro_depth: 0,
            tokens_seen: 0,
        }
    }

    fn add_source(&mut self, name: String, text: String) -> u32 {
        self.image.sources.push(Source { name, text: text::normalise(text) });
        self.image.sources.len() as u32 - 1
    }

    fn run_file(&mut self, file: u32) {
        let text = &self.image.sources[file as usize].text;
        self.tokens_seen += text.len() / 64;
        let tokens = match lexer::scan(file, text, &mut self.names) {
            Ok(tokens) => tokens,
            Err(problem) => return self.report(problem.fatal()),
        };
        if let Err(problem) = self.look_for_directive(&tokens) {
            return self.report(problem);
        }
        self.open_files.push(file);
        let mut lines = lexer::lines(&tokens);
        let mut conditions = Conditions::default();
        while let Some(line) = lines.next()
            && !self.problems.must_stop()
        {
            if conditions.is_active() && self.directive_name(line) == Some(".macro") {
                self.define_macro(line, &mut lines);
            } else {
                self.run_line(line, Span::over(line), &mut conditions);
            }
        }
        self.close_conditions(conditions);
        self.open_files.pop();
    }

    /// Counts work against [`TOKEN_LIMIT`], since a few lines of macros can stand for any amount of it.
    fn spend(&mut self, tokens: usize) -> Result<(), Problem> {
        self.tokens_seen += tokens;
        if self.tokens_seen > TOKEN_LIMIT {
            let message = format!("the program expands to more than {TOKEN_LIMIT} tokens");
            return Err(Problem::new(self.statement, message).fatal());
        }
        Ok(())
    }

    fn address(&self) -> usize {
        usize::from(self.image.board.rom_start()) + self.length
    }

    fn emit(&mut self, word: u16, is_data: bool) {
        self.length += 1;
        if self.length > self.image.board.rom_capacity() {
            self.overflow.get_or_insert((self.statement, self.context));
            return;
        }
        let line_of = |span: Span| Line { file: span.file, number: span.line };
        let line = line_of(self.context.call.unwrap_or(self.statement));
        self.image.words.push(word);
        self.image.origins.push(Origin { line, written: line_of(self.statement), is_data });
    }

    fn text(&self, span: Span) -> &str {
        &self.image.sources[span.file as usize].text[span.range()]
    }

    /// The text of some tokens, without the spaces between them.
    fn spelling(&self, tokens: &[Token]) -> String {
        tokens.iter().filter(|token| token.is_written()).map(|token| self.text(token.span)).collect()
    }

    fn report(&mut self, problem: Problem) {
        self.problems.add(problem, self.context);
    }
}

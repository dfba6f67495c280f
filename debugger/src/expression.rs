//! Expressions about the machine, for `print`, `set` and conditions.

use anyhow::{Context, bail, ensure};
use hack_assembler::infix::{self, Parser as _};
use hack_emulator::Machine;

use crate::scheme::Variable;
use crate::target::Target;

/// This bounds the depth of every recursion here.
const TOKEN_LIMIT: usize = 200;

#[derive(Clone, Debug)]
pub enum Expression {
    Number(i64),
    A,
    D,
    Pc,
    Cycles,
    Ram(Box<Expression>),
    Rom(Box<Expression>),
    Scheme(Variable),
    Binary(&'static str, Box<Expression>, Box<Expression>),
}

/// What the name of a variable stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Names {
    /// What it holds, as in `print count`.
    Contents,
    /// Where it is, as in `x count` and in assembly.
    Addresses,
}

impl Expression {
    pub fn parse(text: &str, names: Names, target: &Target) -> anyhow::Result<Self> {
        let tokens = tokens(text, target);
        ensure!(tokens.len() <= TOKEN_LIMIT, "an expression may have at most {TOKEN_LIMIT} tokens");
        let mut parser = Parser { rest: &tokens, target, names };
        let expression = parser.expression(0, 0)?;
        match parser.rest.first() {
            Some(extra) => bail!("expected an operator before `{extra}`"),
            None => Ok(expression),
        }
    }

    /// Words are signed, but for the PC.
    pub fn value(&self, machine: &Machine, target: &Target) -> anyhow::Result<i64> {
        let word = match self {
            Expression::Number(number) => return Ok(*number),
            Expression::Cycles => return Ok(machine.cycles() as i64),
            Expression::Pc => return Ok(machine.cpu().pc.into()),
            Expression::Scheme(variable) => return variable.integer(machine, target.inspector()?),
            Expression::Binary(operator, left, right) => {
                return match (*operator, left.value(machine, target)?) {
                    ("&&", 0) => Ok(0),
                    ("||", left) if left != 0 => Ok(1),
                    (_, left) => apply(operator, left, right.value(machine, target)?),
                };
            }
            Expression::A => machine.cpu().a,
            Expression::D => machine.cpu().d,
            Expression::Ram(address) => read(machine, address.word(machine, target)?)?,
            Expression::Rom(address) => machine.fetch(address.word(machine, target)?),
        };
        Ok((word as i16).into())
    }

    /// Whether its value has nothing to do with the machine's state.
    pub fn is_constant(&self) -> bool {
        match self {
            Expression::Binary(_, left, right) => left.is_constant() && right.is_constant(),
            other => matches!(other, Expression::Number(_)),
        }
    }

    pub fn word(&self, machine: &Machine, target: &Target) -> anyhow::Result<u16> {
        let value = self.value(machine, target)?;
        as_word(value).with_context(|| format!("{value} does not fit in 16 bits"))
    }
}

pub fn read(machine: &Machine, address: u16) -> anyhow::Result<u16> {
    machine.read(address).with_context(|| format!("the {} board has no address {address}", machine.board()))
}

pub fn as_word(value: i64) -> Option<u16> {
    (-0x8000..=0xFFFF).contains(&value).then_some(value as u16)
}

fn apply(operator: &str, left: i64, right: i64) -> anyhow::Result<i64> {
    // -1 and 0xFFFF are one word.
    let is_one_word =
        matches!(operator, "==" | "!=") && as_word(left).is_some() && as_word(left) == as_word(right);
    infix::apply(operator, left, if is_one_word { left } else { right }).map_err(anyhow::Error::msg)
}

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || "_.$:".contains(character)
}

fn tokens<'t>(text: &'t str, target: &Target) -> Vec<&'t str> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let length = match rest.as_bytes() {
            _ if let Some(name) = target.odd_name_at(rest) => name.len(),
            _ if is_word_character(first) => rest.find(|c| !is_word_character(c)).unwrap_or(rest.len()),
            [b'\'', 0..0x80, b'\'', ..] => 3,
            _ if rest.get(..2).is_some_and(|pair| infix::operator(pair).is_some()) => 2,
            _ => first.len_utf8(),
        };
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    tokens
}

struct Parser<'a> {
    rest: &'a [&'a str],
    target: &'a Target,
    /// What a name stands for in the expression that is being parsed.
    names: Names,
}

impl infix::Parser for Parser<'_> {
    type Tree = Expression;
    type Error = anyhow::Error;
    type Mark = ();

    fn operand(&mut self, _: usize) -> anyhow::Result<Expression> {
        self.term(self.names)
    }

    /// A single `=` compares too.
    fn peek(&self) -> Option<&str> {
        self.rest.first().map(|&token| if token == "=" { "==" } else { token })
    }

    fn take(&mut self) {
        self.rest = &self.rest[1..];
    }

    fn join(
        &mut self,
        left: Expression,
        (operator, ()): (&'static str, ()),
        right: Expression,
    ) -> Expression {
        Expression::Binary(operator, left.into(), right.into())
    }
}

impl Parser<'_> {
    // term = ("-" | "~" | "!" | "*" | "&") term | "(" expression ")" | ("RAM" | "ROM") "[" expression "]" | word
    fn term(&mut self, names: Names) -> anyhow::Result<Expression> {
        let token = *self.rest.split_off_first().context("expected a number or a name")?;
        let with = |operator, number, operand: Expression| {
            Expression::Binary(operator, Expression::Number(number).into(), operand.into())
        };
        let is_indexed = self.rest.first() == Some(&"[");
        Ok(match token {
            _ if self.target.odd_name_at(token).is_some() => self.name(token, names)?,
            "-" => with("-", 0, self.term(names)?),
            "~" => with("^", -1, self.term(names)?),
            "!" => with("==", 0, self.term(names)?),
            "*" => Expression::Ram(self.term(names)?.into()),
            "&" => self.term(Names::Addresses)?,
            "(" => self.closed_by(")", names)?,
            "RAM" | "ram" | "ROM" | "rom" if is_indexed => {
                self.rest = &self.rest[1..];
                let address = self.closed_by("]", Names::Addresses)?.into();
                if token.eq_ignore_ascii_case("RAM") {
                    Expression::Ram(address)
                } else {
                    Expression::Rom(address)
                }
            }
            _ if token.len() == 3 && token.starts_with('\'') => {
                Expression::Number(token.as_bytes()[1].into())
            }
            _ if token.starts_with(|first: char| first.is_ascii_digit()) => {
                Expression::Number(number(token)?)
            }
            _ if token.starts_with(is_word_character) => self.name(token, names)?,
            _ => bail!("expected a number or a name, not `{token}`"),
        })
    }

    fn closed_by(&mut self, closing: &str, names: Names) -> anyhow::Result<Expression> {
        let outside = std::mem::replace(&mut self.names, names);
        let inside = self.expression(0, 0)?;
        self.names = outside;
        ensure!(self.rest.split_off_first() == Some(&closing), "expected `{closing}`");
        Ok(inside)
    }

    /// The Scheme VM has a variable `PC`. For contents that name is the CPU's register, and as an address the VM's.
    fn name(&self, name: &str, names: Names) -> anyhow::Result<Expression> {
        let symbol = self.target.symbol(name).map(|(value, is_variable)| match (names, is_variable) {
            // As with an array in C, the screen's name is its address.
            (Names::Contents, true) if name != "SCREEN" => Expression::Ram(Expression::Number(value).into()),
            _ => Expression::Number(value),
        });
        let exact = register(name).filter(|_| names == Names::Contents);
        let loose = || register(&name.trim_start_matches('$').to_ascii_uppercase());
        let scheme = || self.target.scheme.as_ref().map(|_| Expression::Scheme(Variable::named(name)));
        let cycles = || (name == "cycles").then_some(Expression::Cycles);
        let found = exact.or(symbol).or_else(loose).or_else(cycles).or_else(scheme);
        found.with_context(|| format!("`{name}` is not a register or a symbol of the program"))
    }
}

fn register(name: &str) -> Option<Expression> {
    match name {
        "A" => Some(Expression::A),
        "D" => Some(Expression::D),
        "M" => Some(Expression::Ram(Expression::A.into())),
        "PC" => Some(Expression::Pc),
        _ => None,
    }
}

fn number(token: &str) -> anyhow::Result<i64> {
    let digits = token.replace('_', "").to_ascii_lowercase();
    let number = match digits.split_at_checked(2) {
        Some(("0x", digits)) => i64::from_str_radix(digits, 16),
        Some(("0b", digits)) => i64::from_str_radix(digits, 2),
        _ => digits.parse(),
    };
    number.ok().with_context(|| format!("`{token}` is not a number"))
}

//! The core language written back as Scheme, to show what analysis made of a program.

use crate::ir::{Constant, Expr, ExprKind, GlobalId, Lambda, LocalId, Program};

const WIDTH: usize = 100;
/// Deeper code is indented no further, so that the listing's size stays in proportion to the program's.
const MOST_INDENT: usize = 60;

enum Text {
    Atom(String),
    List { items: Vec<Text>, width: usize },
}

/// The program's top-level forms. A name that stands for several variables gets a number for each but the first.
pub fn list(program: &Program) -> String {
    let mut writer = Writer { program, named: Vec::new() };
    let mut out = String::new();
    for form in &program.body {
        writer.named.clear();
        writer.expression(form).lay_out(0, &mut out);
        out.push('\n');
    }
    out
}

impl Text {
    fn atom(text: impl Into<String>) -> Self {
        Self::Atom(text.into())
    }

    fn list(items: impl IntoIterator<Item = Text>) -> Self {
        let items: Vec<_> = items.into_iter().collect();
        Self::List { width: items.iter().map(|item| item.width() + 1).sum::<usize>() + 1, items }
    }

    fn form(keyword: &str, operands: impl IntoIterator<Item = Text>) -> Self {
        Self::list([Self::atom(keyword)].into_iter().chain(operands))
    }

    fn width(&self) -> usize {
        match self {
            Self::Atom(text) => text.len(),
            Self::List { width, .. } => *width,
        }
    }

    fn lay_out(&self, indent: usize, out: &mut String) {
        let (items, width) = match self {
            Self::Atom(text) => return out.push_str(text),
            Self::List { items, width } => (items, width),
        };
        let inner = (indent + 2).min(MOST_INDENT);
        out.push('(');
        for (index, item) in items.iter().enumerate() {
            let follows_keyword = index == 1
                && matches!(items[0], Self::Atom(_))
                && !matches!(item, Self::List { width, .. } if inner + width > WIDTH);
            if index > 0 && (follows_keyword || indent + width <= WIDTH) {
                out.push(' ');
            } else if index > 0 {
                out.extend(std::iter::once('\n').chain(std::iter::repeat_n(' ', inner)));
            }
            item.lay_out(inner, out);
        }
        out.push(')');
    }
}

struct Writer<'a> {
    program: &'a Program,
    /// The local variables of the present top-level form, in the order that they were met.
    named: Vec<LocalId>,
}

impl Writer<'_> {
    fn local(&mut self, local: LocalId) -> Text {
        let name = |local: LocalId| &self.program.locals[local.0].name;
        let earlier = self
            .named
            .iter()
            .take_while(|&&other| other != local)
            .filter(|&&other| name(other) == name(local));
        let text = match earlier.count() {
            0 => name(local).clone(),
            count => format!("{}.{}", name(local), count + 1),
        };
        if !self.named.contains(&local) {
            self.named.push(local);
        }
        Text::Atom(text)
    }

    fn global(&self, global: GlobalId) -> Text {
        Text::atom(&self.program.globals[global.0].name)
    }

    fn lambda(&mut self, lambda: &Lambda) -> Text {
        let mut parameters: Vec<_> =
            lambda.parameters.iter().map(|&parameter| self.local(parameter)).collect();
        let parameters = match lambda.rest.map(|rest| self.local(rest)) {
            Some(rest) if parameters.is_empty() => rest,
            rest => {
                parameters.extend(rest.into_iter().flat_map(|rest| [Text::atom("."), rest]));
                Text::list(parameters)
            }
        };
        Text::form("lambda", [parameters, self.expression(&lambda.body)])
    }

    fn expression(&mut self, expression: &Expr) -> Text {
        match &expression.kind {
            ExprKind::Constant(value @ (Constant::Symbol(_) | Constant::List(..) | Constant::Nil)) => {
                Text::Atom(format!("'{}", datum(value)))
            }
            ExprKind::Constant(value) => Text::Atom(datum(value)),
            ExprKind::HostConstant(value) => Text::form("%host-constant", [Text::Atom(datum(value))]),
            ExprKind::Local(local) => self.local(*local),
            ExprKind::Global(global) => self.global(*global),
            ExprKind::Primitive(name) => Text::atom(&**name),
            ExprKind::SetLocal(local, value) => {
                Text::form("set!", [self.local(*local), self.expression(value)])
            }
            ExprKind::SetGlobal(global, value) => {
                Text::form("set!", [self.global(*global), self.expression(value)])
            }
            ExprKind::Define(global, value) => {
                Text::form("define", [self.global(*global), self.expression(value)])
            }
            ExprKind::If(test, then, otherwise) => {
                Text::form("if", [test, then, otherwise].map(|part| self.expression(part)))
            }
            ExprKind::Lambda(lambda) => self.lambda(lambda),
            ExprKind::Let(bindings, body) => {
                let bindings = Text::list(
                    bindings
                        .iter()
                        .map(|(local, value)| Text::list([self.local(*local), self.expression(value)])),
                );
                Text::form("let", [bindings, self.expression(body)])
            }
            ExprKind::Letrec(procedures, body) => {
                let bindings = Text::list(
                    procedures
                        .iter()
                        .map(|(local, lambda)| Text::list([self.local(*local), self.lambda(lambda)])),
                );
                Text::form("letrec", [bindings, self.expression(body)])
            }
            ExprKind::Sequence(steps) => Text::form("begin", steps.iter().map(|step| self.expression(step))),
            ExprKind::Call(operator, arguments) => {
                Text::list([&**operator].into_iter().chain(arguments).map(|part| self.expression(part)))
            }
        }
    }
}

/// A constant as the reader takes it.
pub fn datum(value: &Constant) -> String {
    let spaced = |items: &[Constant]| items.iter().map(datum).collect::<Vec<_>>().join(" ");
    match value {
        Constant::Boolean(value) => if *value { "#t" } else { "#f" }.into(),
        Constant::Nil => "()".into(),
        Constant::Unspecified => "#!unspecified".into(),
        Constant::Fixnum(value) => value.to_string(),
        Constant::Bignum(value) => value.to_string(),
        Constant::Number(number) => number.to_string(),
        Constant::Character(code @ 33..127) => format!("#\\{}", char::from(*code as u8)),
        Constant::Character(code) => format!("#\\x{code:x}"),
        Constant::String(codes) => {
            format!("\"{}\"", codes.iter().map(|&code| escaped(code)).collect::<String>())
        }
        Constant::Symbol(name) => name.to_string(),
        Constant::List(items, tail) if **tail == Constant::Nil => format!("({})", spaced(items)),
        Constant::List(items, tail) => format!("({} . {})", spaced(items), datum(tail)),
        Constant::Vector(items) => format!("#({})", spaced(items)),
        Constant::Bytevector(bytes) => {
            format!("#u8({})", bytes.iter().map(u8::to_string).collect::<Vec<_>>().join(" "))
        }
    }
}

fn escaped(code: u32) -> String {
    match char::from_u32(code) {
        Some(special @ ('"' | '\\')) => format!("\\{special}"),
        Some(plain @ ' '..='~') => plain.into(),
        _ => format!("\\x{code:x};"),
    }
}

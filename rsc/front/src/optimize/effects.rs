//! What running an expression may do, which decides whether it can be dropped or moved.

use crate::ir::{Constant, Expr, ExprKind, Program};

/// No more of an expression than this is looked at, so that nested ones do not take quadratic time.
const MOST_INSPECTED: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// It gives the same value whenever it runs.
    None,
    /// It reads something that can change, or makes a new object.
    Reads,
    /// It may also end in an error.
    Fails,
    Any,
}

impl Effect {
    /// Whether two expressions can run in either order.
    pub fn commutes_with(self, other: Self) -> bool {
        self.min(other) == Self::None || (self.min(other) == Self::Reads && self.max(other) < Self::Any)
    }
}

/// The effect of a call itself, once its operator and arguments have their values.
pub fn effect_of_calling(operator: &Expr, arguments: usize) -> Effect {
    let ExprKind::Primitive(name) = &operator.kind else { return Effect::Any };
    match (&**name, arguments) {
        ("##rib?" | "%array?" | "%pair?" | "%null?" | "%not" | "%fixnum?", 1)
        | ("##eqv?" | "##<" | "##+" | "##-" | "##*", 2) => Effect::None,
        ("##field0" | "##field1" | "##field2", 1)
        | ("%cons" | "%tagged?" | "%array-ref" | "##quotient", 2)
        | ("##rib", 3) => Effect::Reads,
        ("%car" | "%cdr", 1)
        | ("%+" | "%-" | "%*" | "%quotient" | "%remainder" | "%vector-ref" | "%string-code", 2) => {
            Effect::Fails
        }
        ("%=" | "%<" | "%>" | "%<=" | "%>=", 2) => Effect::Fails,
        _ => Effect::Any,
    }
}

/// The effect of an expression, leaving out those inside it.
pub fn own_effect(expression: &Expr, program: &Program) -> Effect {
    match &expression.kind {
        ExprKind::Global(global) if program.globals[global.0].in_symbol => Effect::Fails,
        ExprKind::Global(global) if program.globals[global.0].assigned => Effect::Reads,
        ExprKind::Local(local) if program.locals[local.0].assigned => Effect::Reads,
        ExprKind::Lambda(_) | ExprKind::Letrec(..) => Effect::Reads,
        ExprKind::SetLocal(..) | ExprKind::SetGlobal(..) | ExprKind::Define(..) => Effect::Any,
        ExprKind::Call(operator, arguments) => effect_of_calling(operator, arguments.len()),
        _ => Effect::None,
    }
}

pub fn effect_of(expression: &Expr, program: &Program) -> Effect {
    fn inspect(expression: &Expr, program: &Program, fuel: &mut usize) -> Effect {
        *fuel = fuel.saturating_sub(1);
        let mut effect = if *fuel == 0 { Effect::Any } else { own_effect(expression, program) };
        match &expression.kind {
            _ if effect == Effect::Any => {}
            ExprKind::Lambda(_) => {}
            ExprKind::Letrec(_, body) => effect = effect.max(inspect(body, program, fuel)),
            _ => expression.for_each_child(|child| effect = effect.max(inspect(child, program, fuel))),
        }
        effect
    }
    inspect(expression, program, &mut { MOST_INSPECTED })
}

/// The number of expressions in one, if that is at most `most`.
pub fn size_within(expression: &Expr, most: usize) -> Option<usize> {
    fn count(expression: &Expr, size: &mut usize, most: usize) {
        *size += 1;
        if *size <= most {
            expression.for_each_child(|child| count(child, size, most));
        }
    }
    let mut size = 0;
    count(expression, &mut size, most);
    (size <= most).then_some(size)
}

/// A value that is as cheap to name again as a variable is, and is then still the same object.
pub fn is_atom(expression: &Expr, program: &Program) -> bool {
    use Constant::{Boolean, Character, Fixnum, Nil, Symbol, Unspecified};
    match &expression.kind {
        ExprKind::Constant(value) => {
            matches!(value, Boolean(_) | Nil | Unspecified | Fixnum(_) | Character(_) | Symbol(_))
        }
        ExprKind::Local(_) | ExprKind::Global(_) | ExprKind::Primitive(_) => {
            own_effect(expression, program) == Effect::None
        }
        _ => false,
    }
}

pub fn is_same_atom(first: &Expr, second: &Expr) -> bool {
    match (&first.kind, &second.kind) {
        (ExprKind::Constant(a), ExprKind::Constant(b)) => a == b,
        (ExprKind::Local(a), ExprKind::Local(b)) => a == b,
        (ExprKind::Global(a), ExprKind::Global(b)) => a == b,
        (ExprKind::Primitive(a), ExprKind::Primitive(b)) => a == b,
        _ => false,
    }
}

/// Whether the value is surely `#t` or `#f`.
pub fn is_boolean(expression: &Expr) -> bool {
    fn inspect(expression: &Expr, depth: usize) -> bool {
        match &expression.kind {
            ExprKind::Constant(value) => matches!(value, Constant::Boolean(_)),
            ExprKind::If(_, then, otherwise) => {
                depth > 0 && inspect(then, depth - 1) && inspect(otherwise, depth - 1)
            }
            ExprKind::Let(_, body) => depth > 0 && inspect(body, depth - 1),
            ExprKind::Call(operator, _) => matches!(&operator.kind, ExprKind::Primitive(name) if matches!(
                &**name,
                "##rib?" | "##eqv?" | "##<" | "%pair?" | "%null?" | "%not" | "%fixnum?" | "%tagged?" | "%=" | "%<" | "%>" | "%<=" | "%>="
            )),
            _ => false,
        }
    }
    inspect(expression, 6)
}

//! What becomes of a value: it is returned, kept, dropped or tested.

use rvm_hack::{Code, Op, Singleton, Value};

use super::generator::Generator;

/// `depth` is the number of cells in the frame that the code there expects.
#[derive(Clone, Copy, Debug)]
pub enum Context {
    Tail,
    Value { next: Code, depth: usize },
    Effect { next: Code, depth: usize },
    Test { then: Code, otherwise: Code, depth: usize },
}

impl Generator<'_> {
    pub fn drop_to(&mut self, depth: usize, wanted: usize, next: Code) -> Code {
        if depth == wanted { next } else { self.step_with(Op::Drop, Value::count(depth - wanted), next) }
    }

    /// The same context, with the cells that it does not want dropped in one place for all who use it.
    pub fn shared(&mut self, depth: usize, context: Context) -> Context {
        match context {
            Context::Tail => context,
            Context::Value { .. } => Context::Value { next: self.finish(depth, context), depth },
            Context::Effect { .. } => Context::Effect { next: self.finish(depth, context), depth },
            Context::Test { then, otherwise, depth: wanted } => {
                let otherwise = self.drop_to(depth, wanted, otherwise);
                Context::Test { then: self.drop_to(depth, wanted, then), otherwise, depth }
            }
        }
    }

    /// What follows once the value is in `ACC`.
    pub fn finish(&mut self, depth: usize, context: Context) -> Code {
        match context {
            Context::Tail => self.emit(Op::Return, Some(Value::count(depth)), None),
            Context::Value { next, depth: wanted } | Context::Effect { next, depth: wanted } => {
                self.drop_to(depth, wanted, next)
            }
            Context::Test { .. } => {
                let (then, otherwise) = self.sides(depth, context);
                self.step_with(Op::If, Value::Code(then), otherwise)
            }
        }
    }

    /// What follows when the value is true, and when it is false.
    pub fn sides(&mut self, depth: usize, context: Context) -> (Code, Code) {
        let context = self.shared(depth, context);
        let otherwise = self.give(Value::Singleton(Singleton::False), depth, context);
        (self.give(Value::Singleton(Singleton::True), depth, context), otherwise)
    }

    pub fn give(&mut self, value: Value, depth: usize, context: Context) -> Code {
        match context {
            Context::Effect { .. } => self.finish(depth, context),
            Context::Test { then, otherwise, depth: wanted } => {
                let side = if value == Value::Singleton(Singleton::False) { otherwise } else { then };
                self.drop_to(depth, wanted, side)
            }
            _ => {
                let next = self.finish(depth, context);
                self.step_with(Op::Constant, value, next)
            }
        }
    }
}

//! `if`, in the shapes that an encoding can write without copying much code.

use super::{Generator, Then};
use crate::{NodeId, Operand, Variable};
use rsc_front::error::Result;
use rsc_front::ir::{Constant, Expr, ExprKind};

/// Code of at most this many instructions is written twice sooner than being reached by a detour.
const WORTH_COPYING: usize = 3;
/// The same where the only detour is a call, because the encoding shares no tails.
const WORTH_COPYING_IN_A_TREE: usize = 24;

impl Generator {
    pub(super) fn conditional(
        &mut self,
        [test, yes, no]: [&Expr; 3],
        depth: usize,
        then: Then,
    ) -> Result<NodeId> {
        // A RIBN shares code only where it is reached by following false branches. That suits `and`, but the code
        // after a successful `or` would be written once for each operand, so an `or` computes its value.
        let is_false = |expr: &Expr| matches!(expr.kind, ExprKind::Constant(Constant::Boolean(false)));
        let is_true = |expr: &Expr| matches!(expr.kind, ExprKind::Constant(_)) && !is_false(expr);
        let tree_shaped = self.graph.convention.tree_shaped;
        let then = match then {
            Then::Branch(on_true, on_false) => {
                let is_and = is_false(no) || (is_false(yes) && !matches!(no.kind, ExprKind::Constant(_)));
                let direct = (is_and && (!tree_shaped || self.size(on_false) <= WORTH_COPYING_IN_A_TREE))
                    || (is_true(yes) && self.size(on_true) <= WORTH_COPYING && !is_true(no));
                if direct { then } else { Then::Keep(self.consume(then)) }
            }
            _ => then,
        };
        if let Then::Keep(join) | Then::Discard(join) = then
            && tree_shaped
            && self.size(join) > WORTH_COPYING_IN_A_TREE
        {
            return self.conditional_in_a_thunk([test, yes, no], depth, then);
        }
        let branches = Then::Branch(self.expr(yes, depth, then)?, self.expr(no, depth, then)?);
        self.expr(test, depth, branches)
    }

    /// `((lambda () (if test yes no)))`, whose branches meet again by returning.
    fn conditional_in_a_thunk(&mut self, parts: [&Expr; 3], depth: usize, then: Then) -> Result<NodeId> {
        let body = self.conditional(parts, depth + self.frame_size(), Then::Return)?;
        let then = self.remove_slots(1, then);
        let next = self.consume(then);
        let call = self.graph.call(Variable::Slot(0), 0, Some(next));
        let close = self.graph.call_primitive("##close", 1, Some(call));
        Ok(self.graph.constant(Operand::Procedure { parameters: 0, body }, close))
    }

    fn size(&mut self, node: NodeId) -> usize {
        for instruction in &self.graph.nodes[self.sizes.len()..] {
            let successors = instruction.next().into_iter().chain(instruction.branch());
            self.sizes.push(
                successors.fold(1, |size: usize, successor| size.saturating_add(self.sizes[successor.0])),
            );
        }
        self.sizes[node.0]
    }
}

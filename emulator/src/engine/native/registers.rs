//! Gives each node of a trace a host register.
//!
//! | Register | Between traces | Inside a trace |
//! |---|---|---|
//! | `rax`, `rdx` | A and D, in the low 16 bits | nodes |
//! | `rdi` | the machine's memory | the same |
//! | `rsi` | the table of traces | the same |
//! | `r8` | how many instructions may still run | the same, less the trace's length |
//! | `rcx` | the PC, and the reason for returning | scratch |
//! | `r11` | | scratch |
//! | all others but `rsp` | | nodes |

use dynasmrt::x64::Rq;

use super::trace::{Node, Trace};

pub(super) type Register = u8;

pub(super) const A: Register = Rq::RAX as u8;
pub(super) const D: Register = Rq::RDX as u8;
pub(super) const SCRATCH: Register = Rq::R11 as u8;
pub(super) const SPARE: Register = Rq::RCX as u8;

pub(super) const FOR_NODES: [Rq; 10] =
    [Rq::RAX, Rq::RDX, Rq::RBX, Rq::RBP, Rq::R9, Rq::R10, Rq::R12, Rq::R13, Rq::R14, Rq::R15];

/// The register of each node. A node that nothing uses has none, and need not be computed.
pub(super) fn allocate(trace: &Trace) -> Vec<Option<Register>> {
    let mut last_use = vec![None; trace.nodes];
    trace.end.for_each_use(&mut |node| last_use[node.0] = Some(trace.steps.len()));
    for (index, step) in trace.steps.iter().enumerate().rev() {
        if step.result().is_none_or(|node| last_use[node.0].is_some()) {
            step.for_each_use(&mut |node| last_use[node.0] = last_use[node.0].or(Some(index)));
        }
    }

    let mut registers = vec![None; trace.nodes];
    let mut busy_until = [0; 16];
    for (node, register) in [(Node::A, A), (Node::D, D)] {
        registers[node.0] = Some(register);
        busy_until[usize::from(register)] = last_use[node.0].unwrap_or(0);
    }
    for (index, step) in trace.steps.iter().enumerate() {
        let Some((node, Some(until))) = step.result().map(|node| (node, last_use[node.0])) else { continue };
        // A step reads its operands before it writes its result, so the two may share a register.
        let free = FOR_NODES.into_iter().find(|&register| busy_until[register as usize] <= index);
        let free = free.expect("the evaluator keeps no more nodes than there are registers");
        busy_until[free as usize] = until;
        registers[node.0] = Some(free as Register);
    }
    registers
}

//! Turns a trace into x86-64 code that can be put at any address.
//!
//! Only the low 16 bits of a node's register count, until the node is checked as an address.

// `dynasm!` converts every register and displacement, whatever type it has.
#![allow(clippy::useless_conversion)]

use std::ops::RangeInclusive;

use dynasmrt::x64::X64Relocation;
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi, VecAssembler, dynasm};

use super::code::{NEVER_TRANSLATED, Return};
use super::registers::{self, Register, SCRATCH, SPARE};
use super::trace::{Exit, Node, Place, Step, Target, Term, Trace, Value};
use crate::cpu::control;

macro_rules! x64 {
    ($emitter:ident $($code:tt)*) => { dynasm!($emitter.code ; .arch x64 $($code)*) };
}

pub(super) fn emit(trace: &Trace) -> Vec<u8> {
    let mut code = VecAssembler::new_with_capacity(0, 64 * trace.steps.len(), 0, 0, trace.steps.len(), 0, 64);
    let start = code.new_dynamic_label();
    let registers = registers::allocate(trace);
    let is_widened = vec![false; trace.nodes];
    let mut emitter = Emitter { code, trace, start, registers, is_widened, side_exits: Vec::new() };

    let out_of_budget = emitter.code.new_dynamic_label();
    x64!(emitter; =>start; sub r8, trace.length as i32; jb =>out_of_budget);
    trace.steps.iter().for_each(|step| emitter.step(step));
    emitter.exit(&trace.end);
    while let Some((label, exit)) = emitter.side_exits.pop() {
        x64!(emitter; =>label);
        emitter.exit(exit);
    }
    x64!(emitter; =>out_of_budget; add r8, trace.length as i32);
    emitter.return_to_host(Return::Interpret, trace.entry);
    emitter.code.finalize().expect("every label is defined")
}

struct Emitter<'a> {
    code: VecAssembler<X64Relocation>,
    trace: &'a Trace,
    start: DynamicLabel,
    registers: Vec<Option<Register>>,
    /// Whether the bits of a node's register above the low 16 are zero.
    is_widened: Vec<bool>,
    /// These go after the main path, to keep it dense.
    side_exits: Vec<(DynamicLabel, &'a Exit)>,
}

impl<'a> Emitter<'a> {
    fn step(&mut self, step: &'a Step) {
        if step.result().is_some_and(|node| self.registers[node.0].is_none()) {
            return;
        }
        match step {
            &Step::Load { to, place } => self.load(to, place),
            &Step::Store { place, value } => self.store(place, value),
            &Step::Copy { to, value } => self.set(self.register(to), value),
            &Step::Sum { to, left, right } => self.sum(self.register(to), left, right),
            &Step::And { to, x, y, control } => self.and(self.register(to), x, y, control),
            Step::Require { node, range, exit } => self.check_range(*node, range, false, exit),
            Step::Avoid { node, range, exit } => self.check_range(*node, range, true, exit),
            Step::Branch { value, condition, exit } => self.branch(*value, *condition, exit),
        }
    }

    fn load(&mut self, node: Node, place: Place) {
        let (to, bytes) = (self.register(node), place.offset * 2);
        match (self.base(place), i8::try_from(bytes)) {
            (Some(base), Ok(near)) => x64!(self; movzx Rd(to), WORD [BYTE rdi + Rq(base) * 2 + near]),
            (Some(base), Err(_)) => x64!(self; movzx Rd(to), WORD [rdi + Rq(base) * 2 + bytes]),
            (None, Ok(near)) => x64!(self; movzx Rd(to), WORD [BYTE rdi + near]),
            (None, Err(_)) => x64!(self; movzx Rd(to), WORD [rdi + bytes]),
        }
        self.is_widened[node.0] = true;
    }

    fn store(&mut self, place: Place, value: Value) {
        let (from, bytes) = (self.in_register(value, SCRATCH), place.offset * 2);
        match (self.base(place), i8::try_from(bytes)) {
            (Some(base), Ok(near)) => x64!(self; mov [BYTE rdi + Rq(base) * 2 + near], Rw(from)),
            (Some(base), Err(_)) => x64!(self; mov [rdi + Rq(base) * 2 + bytes], Rw(from)),
            (None, Ok(near)) => x64!(self; mov [BYTE rdi + near], Rw(from)),
            (None, Err(_)) => x64!(self; mov [rdi + bytes], Rw(from)),
        }
    }

    /// The range checks are right only for a base of 16 bits, and the safety of the host rests on them.
    fn base(&self, place: Place) -> Option<Register> {
        assert!(place.base.is_none_or(|node| self.is_widened[node.0]), "an address is used unchecked");
        place.base.map(|node| self.register(node))
    }

    fn sum(&mut self, to: Register, left: Term, right: Option<Term>) {
        let Some(right) = right else {
            self.set(to, Value::of(left.node));
            return x64!(self; neg Rd(to));
        };
        let (left, right) = if left.negated { (right, left) } else { (left, right) };
        let (x, y) = (self.register(left.node), self.register(right.node));
        if left.negated == right.negated {
            x64!(self; lea Rd(to), [Rq(x) + Rq(y)]);
            if left.negated {
                x64!(self; neg Rd(to));
            }
        } else if to == y {
            x64!(self; neg Rd(to); add Rd(to), Rd(x));
        } else {
            self.set(to, Value::of(left.node));
            x64!(self; sub Rd(to), Rd(y));
        }
    }

    fn and(&mut self, to: Register, x: Value, y: Value, bits: u8) {
        const OR: u8 = control::NOT_X | control::NOT_Y | control::NOT_OUT;
        if bits == 0 || bits == OR {
            let (x, y) = if y.node.is_some_and(|node| self.register(node) == to) { (y, x) } else { (x, y) };
            let y = self.in_register(y, SCRATCH);
            // Both operands may be the one node, and then `to` must not change before `y` is read.
            let y = if y == to { self.in_scratch(y) } else { y };
            self.set(to, x);
            return if bits == OR { x64!(self; or Rd(to), Rd(y)) } else { x64!(self; and Rd(to), Rd(y)) };
        }
        self.set(SCRATCH, y);
        self.set(to, x);
        self.invert_if(bits & control::NOT_X, to);
        self.invert_if(bits & control::NOT_Y, SCRATCH);
        x64!(self; and Rd(to), Rd(SCRATCH));
        self.invert_if(bits & control::NOT_OUT, to);
    }

    fn in_scratch(&mut self, register: Register) -> Register {
        x64!(self; mov Rd(SCRATCH), Rd(register));
        SCRATCH
    }

    fn invert_if(&mut self, bit: u8, register: Register) {
        if bit != 0 {
            x64!(self; not Rd(register));
        }
    }

    fn check_range(&mut self, node: Node, range: &RangeInclusive<u16>, leave_inside: bool, exit: &'a Exit) {
        let register = self.register(node);
        if !std::mem::replace(&mut self.is_widened[node.0], true) {
            x64!(self; movzx Rd(register), Rw(register));
        }
        let (first, last, leave) = (i32::from(*range.start()), i32::from(*range.end()), self.side_exit(exit));
        if last == 0xFFFF {
            x64!(self; cmp Rd(register), first);
            return if leave_inside { x64!(self; jae =>leave) } else { x64!(self; jb =>leave) };
        }
        if first == 0 {
            x64!(self; cmp Rd(register), last);
        } else {
            x64!(self; lea ecx, [Rq(register) - first]; cmp ecx, last - first);
        }
        if leave_inside { x64!(self; jbe =>leave) } else { x64!(self; ja =>leave) }
    }

    fn branch(&mut self, value: Value, condition: u8, exit: &'a Exit) {
        let (register, leave) = (self.in_register(value, SPARE), self.side_exit(exit));
        x64!(self; test Rw(register), Rw(register));
        match condition {
            0b001 => x64!(self; jg =>leave),
            0b010 => x64!(self; je =>leave),
            0b011 => x64!(self; jge =>leave),
            0b100 => x64!(self; jl =>leave),
            0b101 => x64!(self; jne =>leave),
            0b110 => x64!(self; jle =>leave),
            _ => unreachable!("a branch can go both ways"),
        }
    }

    fn side_exit(&mut self, exit: &'a Exit) -> DynamicLabel {
        let label = self.code.new_dynamic_label();
        self.side_exits.push((label, exit));
        label
    }

    fn exit(&mut self, exit: &'a Exit) {
        if let Target::Computed { address, otherwise } = &exit.to {
            let (address, untranslated) = (self.in_register(*address, SPARE), self.side_exit(otherwise));
            x64!(self
                ; movzx ecx, Rw(address)
                ; mov rcx, [rsi + rcx * 8]
                ; cmp rcx, [rsi + i32::from(NEVER_TRANSLATED) * 8]
                ; je =>untranslated
            );
        }
        exit.stores.iter().for_each(|&(place, value)| self.store(place, value));
        self.set_a_and_d(exit.a, exit.d);
        if exit.done < self.trace.length {
            x64!(self; add r8, (self.trace.length - exit.done) as i32);
        }
        match exit.to {
            Target::Link(pc) if pc == self.trace.entry => x64!(self; jmp =>self.start),
            Target::Link(pc) => x64!(self; mov ecx, i32::from(pc); jmp QWORD [rsi + i32::from(pc) * 8]),
            Target::Computed { .. } => x64!(self; jmp rcx),
            Target::Interpret(pc) => self.return_to_host(Return::Interpret, pc),
            Target::WrongGuess(pc) => self.return_to_host(Return::WrongGuess { entry: self.trace.entry }, pc),
        }
    }

    fn return_to_host(&mut self, reason: Return, pc: u16) {
        x64!(self; mov rcx, QWORD reason.encode(pc) as i64; ret);
    }

    fn set_a_and_d(&mut self, a: Value, d: Value) {
        let is_in = |value: Value, register| value.node.is_some_and(|node| self.register(node) == register);
        match (is_in(d, registers::A), is_in(a, registers::D)) {
            (false, _) => {
                self.set(registers::A, a);
                self.set(registers::D, d);
            }
            (true, false) => {
                self.set(registers::D, d);
                self.set(registers::A, a);
            }
            (true, true) => {
                self.set(SCRATCH, a);
                self.set(registers::D, d);
                x64!(self; mov Rd(registers::A), Rd(SCRATCH));
            }
        }
    }

    /// The register that holds a value, which is `scratch` if the value has to be worked out.
    fn in_register(&mut self, value: Value, scratch: Register) -> Register {
        if let Value { node: Some(node), offset: 0 } = value {
            return self.register(node);
        }
        self.set(scratch, value);
        scratch
    }

    fn set(&mut self, to: Register, value: Value) {
        let offset = i32::from(value.offset as i16);
        match (value.node.map(|node| self.register(node)), i8::try_from(offset)) {
            (None, _) => x64!(self; mov Rd(to), offset),
            (Some(from), Ok(0)) if from == to => {}
            (Some(from), Ok(0)) => x64!(self; mov Rd(to), Rd(from)),
            (Some(from), Ok(near)) => x64!(self; lea Rd(to), [BYTE Rq(from) + near]),
            (Some(from), Err(_)) => x64!(self; lea Rd(to), [Rq(from) + offset]),
        }
    }

    fn register(&self, node: Node) -> Register {
        self.registers[node.0].expect("a node that is used has a register")
    }
}

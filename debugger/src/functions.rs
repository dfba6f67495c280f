//! Finds the functions of the course's VM in the assembly that a translator has made of them.

use std::collections::{BTreeMap, BTreeSet};

use hack_assembler::{Image, Instruction, Symbol, SymbolKind};
use hack_emulator::{Cpu, Engine, Machine};

use crate::frames::{REGISTERS_END, STACK_BASE};

const LCL: u16 = 1;

pub struct Function {
    pub name: String,
    pub locals: u16,
}

/// The program's functions, by address.
pub fn find_functions(image: &Image) -> BTreeMap<u16, Function> {
    let called = called_addresses(image);
    let stated = stated_locals(image);
    let mut labels: Vec<&Symbol> =
        image.symbols.iter().filter(|symbol| symbol.kind == SymbolKind::Label).collect();
    let is_named = |label: &Symbol| stated.contains_key(&*label.name) || is_function_name(&label.name);
    labels.retain(|label| is_named(label) || called.contains(&(label.value as u16)));
    // Of the labels at one address, the last stays.
    labels.sort_by_key(|label| is_named(label));
    let mut machine = Machine::new(image);
    machine.set_engine(Engine::Step);
    let function = |label: &Symbol| {
        let entry = label.value as u16;
        let locals = stated.get(&*label.name).copied().unwrap_or_else(|| zeros_pushed(&mut machine, entry));
        (entry, Function { name: label.name.clone(), locals })
    };
    labels.into_iter().map(function).collect()
}

/// `Main.fibonacci` is one, but not `Main.fibonacci$LOOP`, `Main.fibonacci.ret.1`, `EQ.3` or `IF.TRUE`.
fn is_function_name(label: &str) -> bool {
    label.split_once('.').is_some_and(|(class, function)| {
        class.starts_with(char::is_uppercase)
            && function.starts_with(char::is_lowercase)
            && !label.contains('$')
            && !function.contains('.')
    })
}

/// A call ends by setting LCL and jumping to the function.
fn called_addresses(image: &Image) -> BTreeSet<u16> {
    let called = |words: &[u16]| {
        let [pointer, store, function, jump] = [0, 1, 2, 3].map(|index| Instruction(words[index]));
        function.value().filter(|_| pointer.value() == Some(LCL) && store.writes_memory() && jump.jumps())
    };
    image.words.windows(4).filter_map(called).collect()
}

/// Most translators copy each command into a comment, such as `// function Main.fibonacci 2`.
fn stated_locals(image: &Image) -> BTreeMap<&str, u16> {
    let lines = image.sources.iter().flat_map(|source| source.text.lines());
    let stated = lines.filter_map(|line| {
        let mut words = line.split_once("//")?.1.split_whitespace();
        words.find(|word| word.trim_start_matches(|c: char| !c.is_alphabetic()) == "function")?;
        Some((words.next()?, words.next()?.parse().ok()?))
    });
    stated.collect()
}

/// A function starts by pushing a zero for each local. This runs that code on an empty stack, and counts them.
fn zeros_pushed(machine: &mut Machine, entry: u16) -> u16 {
    const MOST_INSTRUCTIONS: usize = 2000;
    for pointer in 0..=LCL {
        machine.write(pointer, STACK_BASE).ok();
    }
    machine.set_cpu(Cpu { pc: entry, ..Cpu::default() });
    let mut zeros = 0;
    for _ in 0..MOST_INSTRUCTIONS {
        let Cpu { a, pc, .. } = machine.cpu();
        let instruction = Instruction(machine.fetch(pc));
        let is_register = a <= LCL || (13..REGISTERS_END).contains(&a);
        if instruction.reads_memory() && !is_register {
            break;
        }
        machine.run(machine.cycles() + 1);
        if instruction.writes_memory() && !is_register {
            if a != STACK_BASE + zeros || machine.read(a) != Some(0) {
                break;
            }
            zeros += 1;
        }
    }
    zeros
}

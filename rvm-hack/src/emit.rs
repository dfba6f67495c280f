//! Writes a linked program as assembly.

use crate::graph::{Singleton, Value};
use crate::handler::Handler;
use crate::hooks::HOOKS;
use crate::link::{Laid, Linked, symbol_bucket};
use crate::word::{self, BUCKET_COUNT, RIB_WORDS};

/// The longest name or text that a comment shows.
const COMMENT_WIDTH: usize = 60;

struct Writer<'a> {
    linked: &'a Linked,
    text_offsets: Vec<usize>,
    out: String,
}

pub fn assembly(linked: &Linked) -> String {
    let lengths = linked.graph.texts.iter().map(|text| text.len().div_ceil(2));
    let text_offsets =
        lengths.scan(0, |next, length| Some(std::mem::replace(next, *next + length))).collect();
    let mut writer = Writer { linked, text_offsets, out: String::new() };
    writer.handlers();
    writer.instructions();
    writer.constants();
    writer.symbols();
    writer.texts();
    writer.hooks();
    writer.out
}

/// The label of one of a linked program's handlers.
pub fn handler_label(linked: &Linked, index: usize) -> String {
    let handler = &linked.fusion.handlers[index];
    if handler.is_built_in() {
        return handler.steps[0].op.label();
    }
    let steps: Vec<String> = handler.steps.iter().map(|step| step.op.label()).collect();
    format!("fused.{index}:{}", steps.join(":"))
}

/// Text that is safe inside a comment, whatever it holds.
fn comment(text: &[u8]) -> String {
    text[..text.len().min(COMMENT_WIDTH)].escape_ascii().to_string()
}

impl Writer<'_> {
    fn line(&mut self, line: &str) {
        self.out += line;
        self.out.push('\n');
    }

    fn title(&mut self, title: &str) {
        self.line(&format!("\n// ---- {title} ----\n"));
    }

    fn words(&mut self, words: &[String], remark: &str) {
        self.line(&format!("    #{:<56} // {remark}", words.join(", ")));
    }

    /// A value that the graph holds.
    fn expression(&self, value: Value) -> String {
        let linked = self.linked;
        let rib = |number: Option<usize>| format!("RIBS+{}", number.expect("what a live rib holds is live"));
        match value {
            Value::Integer(integer) if integer < 0 => integer.to_string(),
            Value::Integer(integer) => format!("INTEGER+{integer}"),
            Value::Bare(number) => number.to_string(),
            Value::Singleton(singleton) => Singleton::ALL[singleton as usize].1.into(),
            Value::Code(code) => rib(linked.number_of(code)),
            Value::Rib(index) => rib(linked.rib_numbers[index as usize]),
            Value::Symbol(index) => format!("HEAP+{}", linked.symbol_numbers[index as usize]),
            Value::Text(index) => format!("TEXTS+{}", self.text_offsets[index as usize]),
            Value::Handler(index) => handler_label(linked, linked.requested_handlers[index as usize]),
            Value::Address(index) => format!("INTEGER+{}", linked.graph.addresses[index as usize]),
        }
    }

    /// A value that a fused instruction holds, whose code has been renamed already.
    fn operand(&self, value: Value) -> String {
        match value {
            Value::Code(code) => format!("RIBS+{}", self.linked.code_numbers[code.0 as usize]),
            _ => self.expression(value),
        }
    }

    fn describe(&self, handler: &Handler, operand: Option<Value>) -> String {
        let graph = &self.linked.graph;
        let steps = handler.steps.iter().map(|step| {
            let shown = match step.fixed.or(operand.filter(|_| step.uses_rib())) {
                Some(Value::Bare(offset)) if step.op.takes_offset() => {
                    (offset / RIB_WORDS as u16).to_string()
                }
                Some(Value::Integer(integer)) => integer.to_string(),
                Some(Value::Symbol(index)) => comment(&graph.symbols[index as usize].spelling),
                Some(Value::Text(index)) => format!("\"{}\"", comment(&graph.texts[index as usize])),
                Some(value) => self.operand(value),
                None => return step.op.label(),
            };
            format!("{} {shown}", step.op.label())
        });
        steps.collect::<Vec<_>>().join(", ")
    }

    fn instructions(&mut self) {
        let linked = self.linked;
        self.title("Its instructions: [handler, operand, next]");
        self.line(".align RIB_WORDS\n(program_ribs)\n.const RIBS = program_ribs / RIB_WORDS");
        self.line(&format!(".const MAIN = {}", self.expression(Value::Code(linked.main))));
        let mut owner = None;
        for (number, Laid { fused, place, .. }) in linked.code.iter().enumerate() {
            if owner.replace(place.owner) != Some(place.owner) {
                let name = &linked.graph.procedures[place.owner.0 as usize].name;
                self.line(&format!("// {}", comment(name.as_bytes())));
            }
            let fields = [
                handler_label(linked, fused.handler),
                self.operand(fused.operand.unwrap_or(Value::Bare(0))),
                self.operand(fused.next.map_or(Value::Singleton(Singleton::Nil), Value::Code)),
            ];
            let meaning = self.describe(&linked.fusion.handlers[fused.handler], fused.operand);
            self.words(&fields, &format!("{number}: {meaning}"));
        }
    }

    fn constants(&mut self) {
        self.title("Its constants");
        for (rib, number) in self.linked.graph.ribs.iter().zip(&self.linked.rib_numbers) {
            if let Some(number) = number {
                self.words(&rib.map(|field| self.expression(field)), &number.to_string());
            }
        }
        self.line("(program_ribs_end)");
    }

    fn handlers(&mut self) {
        let linked = self.linked;
        let (of_eval, others): (Vec<usize>, Vec<usize>) =
            linked.fused_handlers.keys().partition(|index| linked.requested_handlers.contains(index));
        if !of_eval.is_empty() {
            self.title("The fused handlers of `eval`, whose addresses go into ribs in the heap");
            of_eval.into_iter().for_each(|index| self.handler(index));
            self.line("(eval_handlers_end)");
            self.line(".assert eval_handlers_end <= HEAP, \"the collector would take a handler for a rib\"");
        }
        self.title("The program's fused handlers");
        others.into_iter().for_each(|index| self.handler(index));
    }

    fn handler(&mut self, index: usize) {
        let linked = self.linked;
        self.line(&format!("({})", handler_label(linked, index)));
        let tail = linked.fused_handlers[&index].map(|(own, rest)| (own, handler_label(linked, rest)));
        for line in linked.fusion.handlers[index].lines(tail, |value| self.expression(value)) {
            self.line(&format!("    {line}"));
        }
    }

    fn symbols(&mut self) {
        let Linked { graph, symbol_order, .. } = self.linked;
        self.title("Its symbols and global variables, for boot to copy: a value and a name");
        self.line(&format!(".const SYMBOL_COUNT = {}\n(symbol_images)", symbol_order.len()));
        for symbol in symbol_order.iter().map(|&index| &graph.symbols[index]) {
            self.words(
                &[symbol.value, symbol.name].map(|word| self.expression(word)),
                &comment(&symbol.spelling),
            );
        }
        if self.linked.has_symbol_table {
            self.line("(bucket_starts)");
            for bucket in 0..=BUCKET_COUNT {
                let first = symbol_order.partition_point(|&index| symbol_bucket(graph, index) < bucket);
                self.line(&format!("    #HEAP+{first}"));
            }
        }
    }

    fn texts(&mut self) {
        self.title("Its names and messages, two characters to a word");
        self.line("(packed_texts)\n.const TEXTS = INTEGER + packed_texts");
        for text in &self.linked.graph.texts {
            let words: Vec<String> =
                word::pack(text).iter().flatten().map(|word| format!("{word:#06X}")).collect();
            self.words(&words, &comment(text));
        }
    }

    fn hooks(&mut self) {
        self.title("The library procedures that the VM calls");
        for (name, label) in HOOKS {
            let procedure = self.linked.graph.hooks.get(name).map(|&value| self.expression(value));
            self.line(&format!(".const hook.{label} = {}", procedure.as_deref().unwrap_or("GIVE_UP")));
        }
    }
}

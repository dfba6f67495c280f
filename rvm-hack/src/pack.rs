//! Turns the packed units into bits, and the tables of their codes. `asm/unpack.asm` explains the format.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::fuse::Fused;
use crate::graph::{Code, Value};
use crate::huffman::{Bits, Huffman, tally, to_bytes};
use crate::link::Linked;
use crate::op::Op;

pub const TOKEN_WORDS: usize = 4;
const ESCAPE_WORDS: usize = 2;
const WORD_BITS: f64 = 16.0;
/// About the length of a code that only says that a word has no entry of its own.
const OTHER_BITS: f64 = 2.0;

/// A field of a packed instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Field {
    Value(Value),
    /// An instruction of the same unit, this far from the rib that is being made.
    Distance(i32),
}

/// Operands of one kind have a table to themselves, since they are alike.
pub type TableName = &'static str;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Token {
    /// `None` if its operand is the `next` of the instruction before.
    pub handler: Option<usize>,
    pub operand: TokenOperand,
    /// Whether its rib has no `next`.
    pub is_last: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TokenOperand {
    None,
    /// The instruction that follows once this one's row has ended.
    Later,
    Coded(TableName),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Entry {
    Field(Field),
    /// The fields that count from this name in the assembly, and have no entry of their own.
    Escape(&'static str),
}

pub struct Table {
    pub huffman: Huffman<Entry>,
    /// For each escape, the least offset that it stands for, and the bits that follow it.
    pub escapes: BTreeMap<&'static str, (i32, u32)>,
}

pub struct Unit {
    /// Its instructions in the order that they are unpacked, as places in [`Linked::packed`].
    pub instructions: Vec<usize>,
    /// The token of each.
    pub tokens: Vec<Token>,
    pub bytes: Vec<u8>,
}

pub struct Packing {
    pub tokens: Huffman<Token>,
    /// The tokens that often follow a token. `None` stands for all the others.
    pub followers: BTreeMap<Token, Huffman<Option<Token>>>,
    pub tables: BTreeMap<TableName, Table>,
    pub units: Vec<Unit>,
}

/// A token, and the operand that is coded after it.
type Item = (Token, Option<(TableName, Field)>);

fn table_for(op: Option<Op>, field: Field) -> TableName {
    match (op, field) {
        (_, Field::Distance(_)) => "distances",
        (_, Field::Value(Value::Code(_))) => "callees",
        (_, Field::Value(Value::Unit(_))) => "units",
        (Some(Op::Variable | Op::RightVariable | Op::SetGlobal), _) => "variables",
        (Some(op), _) if op.takes_offset() => "offsets",
        (Some(op), _) if op.takes_count() => "counts",
        _ => "values",
    }
}

impl Packing {
    pub fn of(linked: &Linked) -> Self {
        let orders: Vec<Order> = linked.graph.units.iter().map(|unit| order(linked, unit.start)).collect();
        let units: Vec<Vec<Item>> = orders.iter().map(|order| items(linked, order)).collect();
        let size = |unit: &Vec<Item>| ("sizes", Field::Value(Value::count(unit.len())));
        let operand = |item: &Item| item.1;

        let mut fields = BTreeMap::from([("sizes", Vec::new()), ("distances", Vec::new())]);
        for (table, field) in units.iter().map(size).chain(units.iter().flatten().filter_map(operand)) {
            fields.entry(table).or_default().push(field);
        }
        let tables: BTreeMap<_, _> =
            fields.into_iter().map(|(name, fields)| (name, Table::of(linked, &fields))).collect();
        let followers = followers(&units);
        let short_code = |(before, item): (Option<Token>, &Item)| {
            let codes = &followers.get(&before?)?.codes;
            Some(codes.get(&Some(item.0)).map_or_else(|| Err(codes[&None]), |&code| Ok(code)))
        };
        // Every token needs its place in the table, even if it is always a follower.
        let all = tally(units.iter().flatten().map(|item| item.0)).into_keys();
        let others = units
            .iter()
            .flat_map(|unit| in_context(unit))
            .filter(|&pair| !matches!(short_code(pair), Some(Ok(_))));
        let tokens = Huffman::new(others.map(|(_, item)| item.0).chain(all));

        let encode = |(table, field): (TableName, Field)| tables[table].encode(linked, field);
        let units = orders.into_iter().zip(&units).map(|(Order { instructions, .. }, unit)| {
            let body = in_context(unit).flat_map(|(before, item)| {
                let token = match short_code((before, item)) {
                    Some(Ok(code)) => vec![code],
                    Some(Err(other)) => vec![other, tokens.codes[&item.0]],
                    None => vec![tokens.codes[&item.0]],
                };
                token.into_iter().chain(operand(item).into_iter().flat_map(encode))
            });
            let bytes = to_bytes(encode(size(unit)).into_iter().chain(body));
            let tokens = unit.iter().map(|item| item.0).filter(|token| token.handler.is_some()).collect();
            Unit { instructions, tokens, bytes }
        });
        let units = units.collect();
        Packing { tokens, followers, tables, units }
    }

    /// The words of the units themselves, each with its place in the list of them.
    pub fn unit_words(&self) -> usize {
        self.units.len() + self.units.iter().map(|unit| unit.bytes.len()).sum::<usize>().div_ceil(2)
    }

    pub fn table_words(&self) -> usize {
        let words = |table: &Table| table.huffman.words(1) + ESCAPE_WORDS * table.escapes.len();
        let followers = self.followers.values().map(|followers| followers.words(1)).sum::<usize>();
        self.tokens.words(TOKEN_WORDS) + followers + self.tables.values().map(words).sum::<usize>()
    }
}

/// Each item with the token before it.
fn in_context(unit: &[Item]) -> impl Iterator<Item = (Option<Token>, &Item)> {
    std::iter::once(None).chain(unit.iter().map(|item| Some(item.0))).zip(unit)
}

/// The bits of the shortest code for what comes `count` times in `total`.
fn ideal_bits(count: usize, total: usize) -> f64 {
    (total as f64 / count as f64).log2()
}

/// The tables of followers that save more than they take.
fn followers(units: &[Vec<Item>]) -> BTreeMap<Token, Huffman<Option<Token>>> {
    let counts = tally(units.iter().flatten().map(|item| item.0));
    let plain_bits = |token: &Token| ideal_bits(counts[token], units.iter().map(Vec::len).sum());
    let plain_bits: BTreeMap<Token, f64> = counts.keys().map(|token| (*token, plain_bits(token))).collect();
    let mut after = BTreeMap::<Token, Vec<Token>>::new();
    for pair in units.iter().flat_map(|unit| unit.windows(2)) {
        after.entry(pair[0].0).or_default().push(pair[1].0);
    }
    let table = |(before, text): (Token, Vec<Token>)| {
        let counts = tally(text.iter().copied());
        let entry = |token: &Token| {
            let saved = plain_bits[token] + OTHER_BITS / 2.0 - ideal_bits(counts[token], text.len());
            (counts[token] as f64 * saved > WORD_BITS).then_some(*token)
        };
        let huffman = Huffman::new(text.iter().map(entry));
        let saved = |token: &Token| {
            entry(token).map_or(0.0, |_| plain_bits[token]) - f64::from(huffman.codes[&entry(token)].1)
        };
        (text.iter().map(saved).sum::<f64>() > WORD_BITS * huffman.words(1) as f64)
            .then_some((before, huffman))
    };
    after.into_iter().filter_map(table).collect()
}

/// A unit's instructions, with as many as can be straight after the one that leads to them.
#[derive(Default)]
struct Order {
    instructions: Vec<usize>,
    /// Those whose operand is [`TokenOperand::Later`].
    waiting: HashSet<usize>,
}

fn order(linked: &Linked, start: Code) -> Order {
    let mut stack = Vec::from_iter(linked.renamed[start.0 as usize].map(|start| (start, None)));
    let mut order = Order::default();
    while let Some((code, operand_of)) = stack.pop() {
        if let Some(index) = linked.packed_index(code).filter(|index| !order.instructions.contains(index)) {
            order.instructions.push(index);
            order.waiting.extend(operand_of);
            let fused = linked.packed[index].fused;
            if let Some(Value::Code(operand)) = fused.operand {
                stack.push((operand, Some(index)));
            }
            stack.extend(fused.next.map(|next| (next, None)));
        }
    }
    order
}

fn items(linked: &Linked, order: &Order) -> Vec<Item> {
    let places: HashMap<usize, i32> = order.instructions.iter().copied().zip(0..).collect();
    let coded = |op: Option<Op>, value: Value, from: i32| {
        let index = if let Value::Code(code) = value { linked.packed_index(code) } else { None };
        let field = index.map_or(Field::Value(value), |index| Field::Distance(places[&index] - from));
        (table_for(op, field), field)
    };
    let mut items = Vec::new();
    for (&index, place) in order.instructions.iter().zip(0..) {
        let Fused { handler, operand, next } = linked.packed[index].fused;
        let op =
            linked.fusion.handlers[handler].steps.iter().find(|step| step.uses_rib()).map(|step| step.op);
        let (operand, field) = match operand.map(|operand| coded(op, operand, place)) {
            None => (TokenOperand::None, None),
            Some(_) if order.waiting.contains(&index) => (TokenOperand::Later, None),
            Some(field) => (TokenOperand::Coded(field.0), Some(field)),
        };
        items.push((Token { handler: Some(handler), operand, is_last: next.is_none() }, field));

        let next = next.map(|next| coded(None, Value::Code(next), place + 1));
        if let Some(next) = next.filter(|next| next.1 != Field::Distance(0)) {
            items.push((
                Token { handler: None, operand: TokenOperand::Coded(next.0), is_last: true },
                Some(next),
            ));
        }
    }
    items
}

fn based(linked: &Linked, field: Field) -> Option<(&'static str, i32)> {
    match field {
        Field::Distance(distance) => Some(("0", distance)),
        Field::Value(value) => linked.based(value, |code| Some(linked.code_numbers[code.0 as usize])),
    }
}

/// The least of some offsets, and the bits that tell any of them from it.
fn span(offsets: &[i32]) -> (i32, u32) {
    let (least, most) = (offsets.iter().min().unwrap_or(&0), offsets.iter().max().unwrap_or(&0));
    (*least, (most - least).max(1).ilog2() + 1)
}

impl Table {
    fn of(linked: &Linked, fields: &[Field]) -> Self {
        let counts = tally(fields.iter().copied());
        let spans = |is_escaped: &dyn Fn(Field) -> bool| {
            let mut offsets = BTreeMap::<_, Vec<i32>>::new();
            let escaped = counts.keys().filter(|&&field| is_escaped(field));
            for (base, offset) in escaped.filter_map(|&field| based(linked, field)) {
                offsets.entry(base).or_default().push(offset);
            }
            offsets.into_iter().map(|(base, offsets)| (base, span(&offsets))).collect::<BTreeMap<_, _>>()
        };

        // An entry of its own costs a word, and must save more than that.
        let widest = spans(&|_| true);
        let entry = |field: Field| {
            let saved =
                |base| f64::from(widest[base].1) + OTHER_BITS - ideal_bits(counts[&field], fields.len());
            match based(linked, field) {
                Some((base, _)) if counts[&field] as f64 * saved(base) < WORD_BITS => Entry::Escape(base),
                _ => Entry::Field(field),
            }
        };
        let escapes = spans(&|field| entry(field) != Entry::Field(field));
        Table { huffman: Huffman::new(fields.iter().map(|&field| entry(field))), escapes }
    }

    fn encode(&self, linked: &Linked, field: Field) -> Vec<Bits> {
        match (self.huffman.codes.get(&Entry::Field(field)), based(linked, field)) {
            (None, Some((base, offset))) => {
                let (least, bits) = self.escapes[base];
                vec![self.huffman.codes[&Entry::Escape(base)], ((offset - least) as u32, bits)]
            }
            (code, _) => code.copied().into_iter().collect(),
        }
    }
}

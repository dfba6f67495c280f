//! Exact counts of instructions, by the label before them and by the Scheme procedure that they serve.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Range;

use hack_assembler::Image;
use rvm_hack::Inspector;

/// The owners that are no procedures, first in every table of names.
const BOOT: usize = 0;
const COLLECTOR: usize = 1;
const NAMELESS: usize = 2;
const FIXED_OWNERS: [&str; 3] = ["(boot)", "(garbage collector)", "(at the prompt)"];

pub struct Profile<'a> {
    image: &'a Image,
    by_address: Vec<u64>,
    /// Each owner's name and count.
    by_owner: Vec<(String, u64)>,
    owner: usize,
    collector: Range<u16>,
    /// The owner of each rib that has run, unless several procedures share it.
    owners: HashMap<u16, Option<usize>>,
    /// The procedure of each rib in the heap, as of this many collections.
    heap_code: (u16, HashMap<u16, String>),
    /// The owner that last ran at each depth of the stack. Shared code is counted for the innermost.
    callers: Vec<(u16, usize)>,
}

impl<'a> Profile<'a> {
    pub fn new(image: &'a Image, inspector: Option<&Inspector>) -> Self {
        Profile {
            image,
            by_address: vec![0; 1 << u16::BITS],
            by_owner: FIXED_OWNERS.map(|name| (name.to_owned(), 0)).to_vec(),
            owner: BOOT,
            collector: inspector.map_or(0..0, Inspector::collector_addresses),
            owners: HashMap::new(),
            heap_code: Default::default(),
            callers: Vec::new(),
        }
    }

    pub fn count(&mut self, address: u16) {
        self.by_address[usize::from(address)] += 1;
        self.by_owner[if self.collector.contains(&address) { COLLECTOR } else { self.owner }].1 += 1;
    }

    pub fn enter_rib(&mut self, inspector: &Inspector, memory: &[u16], pc: u16) {
        let (rib, depth) = (inspector.instruction_at(memory, pc), inspector.stack_depth(memory));
        if self.heap_code.0 != inspector.collections(memory) {
            self.heap_code = (inspector.collections(memory), HashMap::new());
            self.owners.retain(|&rib, _| inspector.is_in_rom(rib));
        }
        let own = self.owners.get(&rib).copied().unwrap_or_else(|| self.find_owner(inspector, memory, rib));
        self.callers.truncate(self.callers.partition_point(|caller| caller.0 <= depth));
        self.owner = own.or(self.callers.last().map(|caller| caller.1)).unwrap_or(NAMELESS);
        self.callers.pop_if(|caller| caller.0 == depth);
        self.callers.push((depth, self.owner));
    }

    fn find_owner(&mut self, inspector: &Inspector, memory: &[u16], rib: u16) -> Option<usize> {
        let name = if inspector.is_in_rom(rib) || inspector.is_unpacked(memory, rib) {
            inspector.locate(memory, rib).procedure
        } else {
            if !self.heap_code.1.contains_key(&rib) {
                self.heap_code.1 = inspector.heap_code_owners(memory);
            }
            Some(self.heap_code.1.get(&rib).map_or(FIXED_OWNERS[NAMELESS], String::as_str).to_owned())
        };
        let owner = name.map(|name| {
            self.by_owner.iter().position(|known| known.0 == name).unwrap_or_else(|| {
                self.by_owner.push((name, 0));
                self.by_owner.len() - 1
            })
        });
        self.owners.insert(rib, owner);
        owner
    }

    pub fn report(self) -> String {
        let mut by_label = HashMap::new();
        let mut run_start = 0;
        for (address, &count) in (0..=u16::MAX).zip(&self.by_address).filter(|(_, count)| **count > 0) {
            // With no labels, each run of instructions that ran equally often goes by its first address.
            if address == 0 || self.by_address[usize::from(address) - 1] != count {
                run_start = address;
            }
            let name = match self.image.label_before(address) {
                Some((label, _)) => label.to_owned(),
                None if self.image.symbols.is_empty() || self.image.word(address).is_none() => {
                    format!("(at {run_start})")
                }
                None => "(start)".to_owned(),
            };
            *by_label.entry(name).or_insert(0) += count;
        }
        let labels = table("label", by_label.into_iter().collect());
        if self.collector.is_empty() {
            labels
        } else {
            format!("{labels}\n{}", table("procedure", self.by_owner))
        }
    }
}

fn table(heading: &str, mut rows: Vec<(String, u64)>) -> String {
    rows.retain(|row| row.1 > 0);
    rows.sort_by_cached_key(|(name, count)| (Reverse(*count), name.clone()));
    let total: u64 = rows.iter().map(|row| row.1).sum();
    let mut text = format!("instructions   share  {heading}\n");
    for (name, count) in rows {
        writeln!(text, "{count:>12}  {:>5.1}%  {name}", 100.0 * count as f64 / total as f64).ok();
    }
    text + &format!("{total:>12}  100.0%  (total)\n")
}

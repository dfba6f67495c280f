//! Fuses instructions that run one after the other.
//!
//! A fused handler costs its words once, and saves a rib and a dispatch wherever it is used. As in byte-pair
//! encoding, the pairs that pay best are fused first, and the results are paired again. An instruction that has
//! other ways in can be fused too, as a copy: that saves the dispatch, but not the rib.

use hack_assembler::Board;
use rustc_hash::FxHashMap as HashMap;

use crate::classic::SLOT_WORDS;
use crate::graph::{Code, Instruction, Value};
use crate::handler::{Handler, Step};
use crate::op::{Op, Operand};
use crate::pack::TOKEN_WORDS;
use crate::word::RIB_WORDS;

/// An instruction rib.
#[derive(Clone, Copy, Debug)]
pub struct Fused {
    /// An index into [`Fusion::handlers`].
    pub handler: usize,
    pub operand: Option<Value>,
    pub next: Option<Code>,
}

/// Two handlers in a row. A rib has one operand, so if both have one, one of them becomes fixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Pairing {
    first: usize,
    second: usize,
    fix_first: Option<Value>,
    fix_second: Option<Value>,
}

pub struct Fusion {
    pub handlers: Vec<Handler>,
    /// `None` for an instruction that became part of the one before it.
    pub ribs: Vec<Option<Fused>>,
    known: HashMap<Vec<Step>, usize>,
    /// How many instructions lead to each one. `None` for an entry, which must stay as it is.
    ways_in: Vec<Option<u32>>,
    /// Whether the instruction may take in a copy of its next.
    may_copy: Vec<bool>,
    is_packed: Vec<bool>,
    board: Board,
    /// On the classic board, whether the instruction stands in line, and so has nothing to gain.
    pub is_inline: Vec<bool>,
    /// And how often each handler came with each operand when this round of fusing began.
    uses: HashMap<(usize, Option<Value>), usize>,
}

impl Pairing {
    /// The operand of the rib that it makes of two.
    fn operand(self, first: Fused, second: Fused) -> Option<Value> {
        if self.fix_first.is_some() { second.operand } else { first.operand.or(second.operand) }
    }
}

/// The words of the classic board's ROM for all the uses of a handler with one operand. See `classic/stubs.rs`.
fn threaded_words(operand: Option<Value>, uses: usize) -> usize {
    let more_slots = match operand {
        None => 0,
        // A ramp will serve most of these.
        Some(Value::Bare(_)) => 1,
        Some(_) => uses.min(2),
    };
    SLOT_WORDS * (uses + more_slots)
}

impl Fusion {
    /// `entries` are the instructions that something other than an instruction refers to.
    pub fn new(instructions: &[Instruction], entries: impl Iterator<Item = Code>, board: Board) -> Self {
        let mut fusion = Fusion {
            handlers: Vec::new(),
            ribs: Vec::new(),
            known: HashMap::default(),
            ways_in: vec![Some(0); instructions.len()],
            may_copy: vec![false; instructions.len()],
            is_packed: instructions.iter().map(|instruction| instruction.unit.is_some()).collect(),
            board,
            is_inline: vec![false; instructions.len()],
            uses: HashMap::default(),
        };
        entries.for_each(|entry| fusion.ways_in[entry.0 as usize] = None);
        instructions.iter().flat_map(Instruction::successors).for_each(|code| fusion.count_way_in(code, 1));
        for &Instruction { op, operand, next, .. } in instructions {
            let handler = fusion.intern(Handler::single(op));
            fusion.ribs.push(Some(Fused { handler, operand, next }));
        }
        fusion
    }

    fn count_way_in(&mut self, code: Code, change: i32) {
        let ways = &mut self.ways_in[code.0 as usize];
        *ways = ways.map(|ways| ways.saturating_add_signed(change));
    }

    pub fn allow_copies(&mut self, at_site: impl Fn(usize) -> bool) {
        self.may_copy = (0..self.ribs.len()).map(at_site).collect();
    }

    /// Whether fusing the instruction at `site` with its next would leave that one unused.
    fn frees_next(&self, site: usize) -> bool {
        let next = self.ribs[site].and_then(|rib| rib.next);
        next.is_some_and(|next| self.ways_in[next.0 as usize] == Some(1))
    }

    /// The words that fusing at these sites would free.
    fn saving(&self, pairing: Pairing, sites: &[usize]) -> usize {
        if self.board == Board::Classic {
            return self.threaded_saving(pairing, sites);
        }
        let freed = |is_packed| {
            sites.iter().filter(|&&site| self.is_packed[site] == is_packed && self.frees_next(site)).count()
        };
        freed(false) * RIB_WORDS + (freed(true) / PACKED_IN_A_WORD).saturating_sub(TOKEN_WORDS)
    }

    fn threaded_saving(&self, pairing: Pairing, sites: &[usize]) -> usize {
        let share = |rib: Fused| {
            let uses = self.uses.get(&(rib.handler, rib.operand)).copied().unwrap_or(1);
            threaded_words(rib.operand, uses) as f64 / uses as f64
        };
        let (mut before, mut operands) = (0.0, HashMap::default());
        for (first, second) in sites.iter().filter_map(|&site| self.pair_at(site)) {
            before += share(first) + share(second);
            *operands.entry(pairing.operand(first, second)).or_default() += 1;
        }
        let after = operands.into_iter().map(|(operand, uses)| threaded_words(operand, uses)).sum();
        (before as usize).saturating_sub(after)
    }

    /// Fuses the instruction at `site` with its next, if they are wanted together. The first one's operand is fixed.
    pub fn fuse_if(&mut self, site: usize, is_wanted: impl Fn(Op, Option<Value>, &[Op]) -> bool) {
        let Some((first, second)) = self.pair_at(site) else { return };
        let rest: Vec<Op> = self.handlers[second.handler].steps.iter().map(|step| step.op).collect();
        if is_wanted(self.handlers[first.handler].steps[0].op, first.operand, &rest) {
            let (first, second, fix_first) = (first.handler, second.handler, first.operand);
            self.apply(Pairing { first, second, fix_first, fix_second: None }, &[site]);
        }
    }

    pub fn intern(&mut self, handler: Handler) -> usize {
        if handler.guard.is_none() {
            let index = *self.known.entry(handler.steps.clone()).or_insert(self.handlers.len());
            if index < self.handlers.len() {
                return index;
            }
        }
        self.handlers.push(handler);
        self.handlers.len() - 1
    }

    /// Fuses wherever the ROM gets smaller.
    pub fn for_size(&mut self) {
        self.fuse(|_| 0, 0);
    }

    /// Spends up to `words` more of the ROM on fusing. `worth` says how many a site's dispatch is worth.
    pub fn fuse(&mut self, worth: impl Fn(usize) -> usize, words: usize) {
        let mut spare = words as isize;
        loop {
            if self.board == Board::Classic {
                self.uses.clear();
                for rib in self.ribs.iter().flatten() {
                    *self.uses.entry((rib.handler, rib.operand)).or_default() += 1;
                }
            }
            let gain = |fusion: &Self, pairing, sites: &[usize], cost: usize| {
                (sites.iter().map(|&site| worth(site)).sum::<usize>() + fusion.saving(pairing, sites))
                    as isize
                    - cost as isize
            };
            let mut candidates: Vec<_> = (self.candidates().into_iter())
                .filter(|(pairing, sites)| gain(self, *pairing, sites, 0) > LEAST_COST)
                .map(|(pairing, sites)| (-gain(self, pairing, &sites, self.cost(pairing)), pairing, sites))
                .filter(|candidate| candidate.0 < 0)
                .collect();
            candidates.sort_unstable();

            // A round takes those that are nearly as good as the best. The rest may have been spoiled by then.
            let mut threshold = None;
            for (loss, pairing, mut sites) in candidates {
                if threshold.is_some_and(|threshold| -loss < threshold) {
                    break;
                }
                sites.retain(|&site| self.pairings(site).any(|found| found == pairing));
                let cost = self.cost(pairing);
                let growth = cost as isize - self.saving(pairing, &sites) as isize;
                if gain(self, pairing, &sites, cost) > 0.max(threshold.unwrap_or(0) - 1) && growth <= spare {
                    threshold = threshold.or(Some(-loss / 2));
                    spare -= growth.max(0);
                    self.apply(pairing, &sites);
                }
            }
            if threshold.is_none() {
                return;
            }
        }
    }

    fn candidates(&self) -> HashMap<Pairing, Vec<usize>> {
        let mut candidates: HashMap<Pairing, Vec<usize>> = HashMap::default();
        for site in 0..self.ribs.len() {
            self.pairings(site).for_each(|pairing| candidates.entry(pairing).or_default().push(site));
        }
        // A packed handler needs a token, which a few sites do not pay for.
        for sites in candidates.values_mut() {
            if sites.iter().filter(|&&site| self.is_packed[site]).count() < LEAST_PACKED_SITES {
                sites.retain(|&site| !self.is_packed[site]);
            }
        }
        candidates
    }

    /// The instruction at `site` and the next, if they can be fused.
    fn pair_at(&self, site: usize) -> Option<(Fused, Fused)> {
        let first = self.ribs[site]?;
        self.handlers[first.handler].steps.last()?.op.step_words()?;
        let next = first.next?.0 as usize;
        let second = self.ribs[next].filter(|_| !self.is_inline[site] && !self.is_inline[next])?;
        // Threaded code has a copy of a last instruction anyway, since a jump to it would be no shorter.
        let may_copy = self.may_copy[site] || self.board == Board::Classic && second.next.is_none();
        self.ways_in[next].filter(|&ways| ways == 1 || may_copy)?;
        Some((first, second))
    }

    fn pairings(&self, site: usize) -> impl Iterator<Item = Pairing> + use<> {
        let options = self.pair_at(site).map(|(first, second)| {
            let plain =
                Pairing { first: first.handler, second: second.handler, fix_first: None, fix_second: None };
            if first.operand.is_none() || second.operand.is_none() {
                return [Some(plain), None];
            }
            [
                self.fixable(first).map(|value| Pairing { fix_first: Some(value), ..plain }),
                self.fixable(second).map(|value| Pairing { fix_second: Some(value), ..plain }),
            ]
        });
        options.into_iter().flatten().flatten()
    }

    fn fixable(&self, rib: Fused) -> Option<Value> {
        let step = self.handlers[rib.handler].steps.iter().find(|step| step.uses_rib())?;
        rib.operand
            .filter(|value| step.op.operand() == Operand::InRegister && !matches!(value, Value::Code(_)))
    }

    fn joined(&self, pairing: Pairing) -> Handler {
        let steps = |handler: usize, fixed: Option<Value>| {
            let steps = self.handlers[handler].steps.iter();
            steps.map(move |&step| if step.uses_rib() { Step { fixed, ..step } } else { step })
        };
        let steps = steps(pairing.first, pairing.fix_first).chain(steps(pairing.second, pairing.fix_second));
        Handler { steps: steps.collect(), guard: None }
    }

    fn cost(&self, pairing: Pairing) -> usize {
        let handler = self.joined(pairing);
        if self.known.contains_key(&handler.steps) {
            return 0;
        }
        handler.words(self.board, handler.shared_tail(|steps| self.known.contains_key(steps)))
    }

    fn apply(&mut self, pairing: Pairing, sites: &[usize]) {
        let handler = self.intern(self.joined(pairing));
        for &site in sites {
            // Sites can overlap, as in `cdr, cdr, cdr`.
            let Some((first, second)) = self.pair_at(site).filter(|pair| pair.1.handler == pairing.second)
            else {
                continue;
            };
            let operand = pairing.operand(first, second);
            let Some(next) = first.next else { continue };
            if self.frees_next(site) {
                self.ribs[next.0 as usize] = None;
            } else {
                let branch = if let Some(Value::Code(code)) = second.operand { Some(code) } else { None };
                second.next.into_iter().chain(branch).for_each(|code| self.count_way_in(code, 1));
                self.count_way_in(next, -1);
            }
            self.ribs[site] = Some(Fused { handler, operand, next: second.next });
        }
    }
}

/// No new handler is smaller than a step and a jump, so a pairing that is worth less needs no closer look.
const LEAST_COST: isize = 2;

/// How many times two packed instructions must become one to save a word.
const PACKED_IN_A_WORD: usize = 5;
const LEAST_PACKED_SITES: usize = 13;

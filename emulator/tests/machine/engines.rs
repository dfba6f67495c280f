//! Every engine gives the same whole machine at the same cycles, on random programs.

use fastrand::Rng;
use hack_assembler::{Board, Image};
use hack_emulator::{Cpu, Machine, Stop, Watchpoint};

use crate::on_each_engine;

const A: u16 = 0b100 << 3;
const D: u16 = 0b010 << 3;
const M: u16 = 0b001 << 3;
const JUMP: u16 = 0b111;

/// The C-instruction for a computation's seven bits.
const fn compute(bits: u16) -> u16 {
    0xE000 | bits << 6
}

const ZERO: u16 = compute(0x2A);
const FROM_A: u16 = compute(0x30);
const FROM_D: u16 = compute(0x0C);
const FROM_M: u16 = compute(0x70);
const NOT_A: u16 = compute(0x31);
const D_AND_A: u16 = compute(0x00);
const D_PLUS_A: u16 = compute(0x02);
const A_PLUS_1: u16 = compute(0x37);
const A_MINUS_1: u16 = compute(0x32);
const M_PLUS_1: u16 = compute(0x77);
const M_MINUS_1: u16 = compute(0x72);

/// The words that programs use as pointers. They point at each other too.
const POINTERS: u16 = 6;

struct Generator {
    random: Rng,
    board: Board,
    length: u16,
    /// One in this many choices is a wild one, so that some programs are tame enough to get hot.
    tameness: u32,
}

impl Generator {
    fn is_wild(&mut self) -> bool {
        self.random.u32(..self.tameness) == 0
    }

    /// An address near the edge of some part of the memory map.
    fn address(&mut self) -> u16 {
        let edges: &[u16] = match (self.board, self.is_wild()) {
            (Board::Classic, false) => &[20, 260, 300, 0x4000],
            (Board::Flat, false) => &[300, 0x400, 0x8010, 0x8010, 0xFFF0],
            (Board::Classic, true) => &[0, 16, 256, 0x6000],
            (Board::Flat, true) => &[0, 16, 256, 0x7EA, 0x800, 0x8000],
        };
        edges[self.random.usize(..edges.len())].wrapping_add_signed(self.random.i16(-3..4))
    }

    fn load(value: u16) -> Vec<u16> {
        if value < 0x8000 { vec![value] } else { vec![!value, NOT_A | A] }
    }

    fn target(&mut self) -> u16 {
        let reach = if self.is_wild() { self.length + 3 } else { self.length };
        self.board.rom_start() + self.random.u16(..reach)
    }

    /// Any of the 128 computations, with any of these destinations.
    fn any(&mut self, destinations: u16) -> u16 {
        compute(self.random.u16(..0x80)) | self.random.u16(..) & destinations
    }

    fn phrase(&mut self) -> Vec<u16> {
        let pointer = self.random.u16(..POINTERS);
        let variable = self.random.u16(POINTERS..24);
        let step = if self.random.bool() { A_PLUS_1 } else { A_MINUS_1 };
        let condition = self.random.u16(..=JUMP);
        let without_m = !(M | 0x1000);
        match self.random.u8(..16) {
            0 if self.is_wild() => vec![self.random.u16(..)],
            0 if self.is_wild() => vec![pointer, self.any(A | D | M)],
            0 | 1 => vec![variable, self.any(D | M), self.any(A | D | M)],
            2 => vec![self.random.u16(..0x8000), self.any(A | D) & without_m, self.any(A | D) & without_m],
            3 => [Self::load(self.address()), vec![FROM_A | D, pointer, FROM_D | M]].concat(),
            4 => [Self::load(self.address()), vec![self.any(D | M)]].concat(),
            5 => vec![pointer, FROM_M | A, self.any(D | M)],
            6 => vec![
                pointer,
                FROM_M | A,
                self.any(D | M),
                step | A,
                self.any(D | M),
                step | A,
                self.any(A | D | M),
            ],
            7 => {
                vec![pointer, M_PLUS_1 | A | M, self.any(D | M), pointer, M_MINUS_1 | A | M, self.any(D | M)]
            }
            8 => [vec![7, D_AND_A | D], Self::load(self.address()), vec![D_PLUS_A | A, self.any(D | M)]]
                .concat(),
            9 => vec![variable, M_PLUS_1 | D | M],
            10 => vec![self.target(), FROM_D | condition],
            11 => vec![self.target(), self.any(A | D | M) | condition],
            12 => vec![3, D_AND_A | D, self.target(), D_PLUS_A | A, self.any(A | D | M) | condition],
            13 => vec![self.target(), FROM_A | D, 30, FROM_D | M],
            14 if self.random.bool() => vec![30, FROM_M | A, ZERO | JUMP],
            14 if self.board == Board::Flat && self.is_wild() => vec![0x100, ZERO | JUMP],
            _ => vec![variable, self.any(D)],
        }
    }

    fn program(&mut self) -> Vec<u16> {
        let mut words = Vec::new();
        while words.len() < self.length.into() {
            words.extend(self.phrase());
        }
        words.truncate(self.length.into());
        if !self.is_wild() {
            words.extend([self.board.rom_start(), ZERO | JUMP]);
        }
        words
    }
}

/// The same machine on each engine.
struct Trio([Machine; 3]);

impl Trio {
    fn each(&mut self, action: impl Fn(&mut Machine)) {
        self.0.iter_mut().for_each(action);
    }

    fn run(&mut self, limit: u64, seed: u64) -> Stop {
        let [plain, decoded, fast] =
            self.0.each_mut().map(|machine| (machine.run(limit), machine.cpu(), machine.cycles()));
        assert_eq!(decoded, plain, "the pre-decoded engine, seed {seed}");
        assert_eq!(fast, plain, "the fast engine, seed {seed}");
        plain.0
    }

    fn compare_all(&mut self, seed: u64) {
        let [plain, decoded, fast] =
            self.0.each_mut().map(|machine| (machine.snapshot(), machine.take_output()));
        assert_eq!(decoded, plain, "the pre-decoded engine, seed {seed}");
        assert_eq!(fast, plain, "the fast engine, seed {seed}");
    }
}

fn compare_engines(board: Board, seed: u64) {
    let mut random = Rng::with_seed(seed);
    let length = if random.bool() { random.u16(4..40) } else { random.u16(40..400) };
    let mut generator = Generator { random: random.fork(), board, length, tameness: 1 << random.u32(1..8) };
    let image = Image::new(board, generator.program());
    let mut trio = Trio(on_each_engine(|| Machine::new(&image)));
    // A program in RAM, which the one in ROM may call, and may overwrite.
    for (address, word) in (0x100..).zip(generator.program()) {
        trio.each(|machine| machine.write(address, word).unwrap());
    }
    if random.u8(..4) == 0 {
        let breakpoints = [generator.target()];
        let address = if random.bool() { generator.address() } else { random.u16(..24) };
        let watchpoints = [Watchpoint { address, read: random.bool(), write: random.bool() }];
        trio.each(|machine| machine.set_breakpoints(&breakpoints));
        trio.each(|machine| machine.set_watchpoints(&watchpoints));
    }

    let mut limit = 0;
    for _ in 0..12 {
        limit += if random.bool() { random.u64(..20) } else { random.u64(..12_000) };
        let code = random.u16(..8);
        trio.each(|machine| machine.type_key(code));
        let mut stop = Stop::Halted;
        for _ in 0..400 {
            // A program that has ended goes on somewhere else, with its pointers mended.
            if let Stop::Fault(_) | Stop::Halted = stop {
                let cpu = Cpu { a: generator.address(), d: random.u16(..), pc: generator.target() };
                let (pointers, target) =
                    ([(); POINTERS as usize].map(|()| generator.address()), generator.target());
                trio.each(|machine| {
                    machine.set_cpu(cpu);
                    machine.write(30, target).unwrap();
                    (0..).zip(pointers).for_each(|(address, value)| machine.write(address, value).unwrap());
                });
            }
            stop = trio.run(limit, seed);
            if stop == Stop::Limit {
                assert_eq!(trio.0[0].cycles(), limit);
                break;
            }
        }
        trio.compare_all(seed);
    }
}

/// `HACK_SEEDS=100000` makes for a longer search.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("HACK_SEEDS").map_or(400, |count| count.parse().unwrap())
}

#[test]
fn agree_on_the_classic_board() {
    seeds().for_each(|seed| compare_engines(Board::Classic, seed));
}

#[test]
fn agree_on_the_flat_board() {
    seeds().for_each(|seed| compare_engines(Board::Flat, seed));
}

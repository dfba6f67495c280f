//! The REPL on a board with nothing added: its RAM starts as noise, and its keyboard word queues no keys.

use hack_assembler::{Board, Image};
use hack_emulator::{Machine, Stop, Watchpoint, key};
use libtest_mimic::Trial;

use super::repl_image;
use crate::support::tools::trial;

const KEYBOARD: u16 = 0x6000;
/// How long a key is down, and how long it is up before the next.
const HOLD: u64 = 20_000;

pub fn trials() -> Vec<Trial> {
    vec![
        trial("classic::bare::the_prompt_comes_soon_whatever_ram_holds", the_prompt_comes_soon),
        trial("classic::bare::capitals_backspace_and_arrows", capitals_backspace_and_arrows),
        trial("classic::bare::no_key_is_lost_while_it_is_busy", no_key_is_lost_while_it_is_busy),
        trial("classic::bare::escape_breaks_any_loop", escape_breaks_any_loop),
    ]
}

struct Bare(Machine);

impl Bare {
    fn with_ram(rom: &[u16], mut word: impl FnMut() -> u16) -> Self {
        let mut machine = Machine::new(&Image::new(Board::Classic, rom.to_vec()));
        (0..KEYBOARD).for_each(|address| machine.write(address, word()).unwrap());
        // The course's emulator would take a write there for a key.
        machine.set_watchpoints(&[Watchpoint { address: KEYBOARD, read: false, write: true }]);
        let mut bare = Bare(machine);
        bare.wait(300_000);
        bare
    }

    fn new() -> Self {
        let mut noise = fastrand::Rng::with_seed(1);
        Self::with_ram(&repl_image().words, || noise.u16(..))
    }

    /// Like the course's emulator, ours stops at any use of M past the keyboard, and at a jump out of the ROM.
    fn wait(&mut self, cycles: u64) {
        assert_eq!(self.0.run_unattended(self.0.cycles() + cycles), Stop::Limit, "{}", self.screen());
    }

    fn press(&mut self, code: u16) {
        for word in [code, 0] {
            self.0.write(KEYBOARD, word).unwrap();
            self.wait(HOLD);
        }
    }

    /// Letters arrive as capitals. It does not wait for an answer.
    fn type_text(&mut self, text: &str) {
        for byte in text.to_ascii_uppercase().bytes() {
            self.press(if byte == b'\n' { key::ENTER } else { byte.into() });
        }
    }

    fn screen(&self) -> String {
        self.0.screen().text().trim_end().to_owned()
    }

    #[track_caller]
    fn assert_ends_with(&mut self, cycles: u64, end: &str) {
        self.wait(cycles);
        assert!(self.screen().ends_with(end), "{}", self.screen());
    }
}

fn the_prompt_comes_soon() {
    let (rom, mut noise) = (repl_image().words, fastrand::Rng::with_seed(2));
    for fill in [Some(0), Some(0xFFFF), Some(0x7FFF), Some(0x8000), None, None, None] {
        let mut bare = Bare::with_ram(&rom, || fill.unwrap_or_else(|| noise.u16(..)));
        assert_eq!(bare.screen(), "Hack Scheme. Esc stops a program.\n> █");
        bare.type_text("(+ 1 2)\n");
        bare.assert_ends_with(100_000, "> (+ 1 2)\n3\n> █");
    }
}

fn capitals_backspace_and_arrows() {
    let mut bare = Bare::new();
    bare.type_text("(list 'a #t #\\space #xff \"b\\n\" 11x");
    bare.press(key::BACKSPACE);
    bare.type_text(")\n");
    bare.assert_ends_with(500_000, "\"B\\N\" 11)\n(a #t #\\space 255 \"B\\n\" 11)\n> █");

    bare.type_text("(* 6 7)\n");
    [key::UP, key::LEFT, key::LEFT].into_iter().for_each(|code| bare.press(code));
    bare.type_text("1\n");
    bare.assert_ends_with(500_000, "> (* 6 7)\n42\n> (* 6 17)\n102\n> █");
}

/// The keys come at a steady pace, through scrolling, evaluation, and collections of a heap that is half full.
fn no_key_is_lost_while_it_is_busy() {
    let mut bare = Bare::new();
    bare.type_text("(define big (make-vector 2500 0))\n(define total 0)\n");
    let collections = repl_image().symbol("COLLECTIONS").unwrap() as u16;
    for _ in 0..25 {
        bare.type_text("(set! total (+ total 11 22 33 44 55 66 77 88 99 1 1 1 1 1 (length '(aa bb))))\n");
    }
    bare.type_text("total\n");
    bare.assert_ends_with(1_000_000, "> TOTAL\n12550\n> █");
    assert!(bare.0.read(collections).unwrap() > 5);
}

fn escape_breaks_any_loop() {
    let mut bare = Bare::new();
    bare.type_text("(define ring (list 1))\n(set-cdr! ring ring)\n(define big (make-vector 2000 0))\n");
    for endless in
        ["(do () (#f))", "(memq 0 ring)", "(do () (#f) (make-vector 500))", "ring", "(read)", "(+ 1"]
    {
        bare.type_text(&format!("{endless}\n"));
        bare.wait(1_234_567);
        bare.press(key::ESCAPE);
        bare.assert_ends_with(1_000_000, "error: interrupted\n> █");
    }

    // More keys than it can keep do not stand in the way, and are forgotten.
    bare.type_text("(do () (#f))\n");
    for word in [u16::from(b'X'), 0].repeat(80) {
        bare.0.write(KEYBOARD, word).unwrap();
        bare.wait(5 * HOLD);
    }
    bare.press(key::ESCAPE);
    bare.assert_ends_with(3_000_000, "(#F))\nerror: interrupted\n> █");
}

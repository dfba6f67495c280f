//! Tests that the Rust and the assembly agree on numbers, sizes and names.

use hack_assembler::{Board, Console, Image, SymbolKind};

use crate::classic::{inline, ram};
use crate::hooks::HOOKS;
use crate::link::{FLONUM_WORDS_AT_MOST, UNPACKER_WORDS_AT_MOST, VM_WORDS_AT_MOST};
use crate::op::Op;
use crate::pack::TOKEN_WORDS;
use crate::{Goal, Graph, Place, Value, link, source, source_for, word};

/// The whole VM, then `more`, and then a program that halts in a packed procedure.
fn assemble(more: &str) -> Image {
    let mut graph = Graph::default();
    let main = graph.label();
    let body = graph.label();
    let owners = [graph.procedure("main", false, main), graph.procedure("stop", true, body)];
    let [outside, inside] = owners.map(|owner| Place { owner, file: 0, line: 1 });
    let halt = graph.instruction(Op::Halt, None, None, inside);
    let push = graph.instruction(Op::Push, None, Some(halt), inside);
    graph.define(body, push);
    let jump = graph.instruction(Op::Loop, Some(Value::count(0)), Some(body), outside);
    graph.define(main, jump);
    graph.pack_library(main, |_| false, |_| false);
    let program = link(
        graph,
        main,
        Goal { board: Board::Flat, has_symbol_table: true, has_font: false, smallest: true },
    )
    .assembly();
    // Annotations are only comments here, so of two alternatives one has to go.
    let vm = source().replace(".const UNDERFLOW = HALT", "").replace(".const CODE_ROOM = 0", "");
    let vm = vm.replace("    if_only_asking ", "");
    let text = format!("{vm}\n(vm_end)\n{more}\n{program}");
    hack_assembler::assemble("vm.asm", &text).unwrap_or_else(|error| panic!("{error}")).image
}

/// The same for the classic board, with a program that only halts.
fn assemble_classic() -> Image {
    let mut graph = Graph::default();
    let main = graph.label();
    let owner = graph.procedure("main", false, main);
    let halt = graph.instruction(Op::Halt, None, None, Place { owner, file: 0, line: 1 });
    graph.define(main, halt);
    let goal = Goal { board: Board::Classic, has_symbol_table: true, has_font: true, smallest: true };
    let left_out = ["(not %call/cc)", "(not eval)", "hack/packed)@@"];
    let vm = source_for(Board::Classic).replace(".const UNDERFLOW = HALT", "");
    let vm: Vec<&str> = vm.lines().filter(|line| !left_out.iter().any(|part| line.contains(part))).collect();
    let text = format!("{}\n{}", vm.join("\n"), link(graph, main, goal).assembly());
    hack_assembler::assemble("vm.asm", &text).unwrap_or_else(|error| panic!("{error}")).image
}

const CLASSIC_ONLY: [Op; 6] =
    [Op::ParameterCount, Op::TakeKey, Op::PutGlyph, Op::ShowsGlyph, Op::Scroll, Op::Pixel];

#[test]
fn the_classic_board_has_every_handler_and_agrees_too() {
    let image = assemble_classic();
    for op in Op::ALL.iter().filter(|op| !matches!(op, Op::CallPacked | Op::JumpPacked)) {
        assert!(
            image.symbols.iter().any(|name| name.name == op.label() && name.kind == SymbolKind::Label),
            "{op:?}"
        );
    }
    let console = Console::of(image.board, &image.words).expect("the ROM starts with the signature");
    for (name, expected) in [
        ("TTY", console.tty.into()),
        ("EXIT_STATUS", console.exit_status.into()),
        ("CELL_HEIGHT", Console::CELL_HEIGHT as i64),
        ("FIRST_CELL", value(&image, "SCREEN") + (Console::TOP_MARGIN * Console::COLUMNS / 2) as i64),
        ("LARGEST_TAG", word::largest_tag(Board::Classic).into()),
        ("LAST_WORD", word::LAST_WORD.into()),
        ("CHARACTER", word::tag(word::CHARACTER).into()),
    ] {
        assert_eq!(value(&image, name), expected, "{name}");
    }
    let data = (0..).zip(&image.words).find(|&(address, &word)| image.is_data(address) && word != 0);
    assert_eq!(data, None, "this board cannot read a word of data in its ROM");
    assert!(image.words.len() <= inline::VM_WORDS_AT_MOST, "{} words", image.words.len());
    assert!(value(&image, "STACK_BASE") < word::FIRST_THREADED.into());
    let least_heap = value(&image, "STACK_BASE") - value(&image, "RIBS") - ram::MOST_RIBS as i64;
    let needed =
        ["ERROR_RESERVE", "STACK_SLACK", "STACK_CHUNK", "LEAST_FREE"].map(|name| value(&image, name));
    assert!(least_heap > needed.iter().sum(), "{least_heap} ribs");
}

fn value(image: &Image, name: &str) -> i64 {
    image.symbol(name).unwrap_or_else(|| panic!("the assembly has no `{name}`"))
}

#[test]
fn constants_have_the_same_values() {
    let image = assemble("");
    let tagged = |tag: i16| i64::from(word::tag(tag));
    for (name, expected) in [
        ("RIB_WORDS", word::RIB_WORDS as i64),
        ("INTEGER", word::INTEGER.into()),
        ("STACK_BASE", word::STACK_BASE.into()),
        ("BUCKET_COUNT", word::BUCKET_COUNT as i64),
        ("LARGEST_TAG", word::largest_tag(Board::Flat).into()),
        ("SMALL_STEP", word::SMALL_STEP.into()),
        ("CHECK_INTERVAL", word::CHECK_INTERVAL as i64),
        ("SIGN", (-word::FIXNUMS.start()).into()),
        ("PAIR", tagged(word::PAIR)),
        ("PROCEDURE", tagged(word::PROCEDURE)),
        ("SYMBOL", tagged(word::SYMBOL)),
        ("STRING", tagged(word::STRING)),
        ("VECTOR", tagged(word::VECTOR)),
        ("TOKEN_WORDS", TOKEN_WORDS as i64),
        ("WORK_WORDS", word::MOST_UNITS as i64 + value(&image, "SCRATCH_WORDS")),
        ("SP", 0),
        ("PC", 1),
        ("NEXT_RIB", 2),
    ] {
        assert_eq!(value(&image, name), expected, "{name}");
    }
}

#[test]
fn steps_have_the_sizes_that_fusing_counts_on() {
    let steps: Vec<(String, usize)> =
        Op::ALL.iter().filter_map(|op| Some((op.label(), op.step_words()?))).collect();
    let measured =
        steps.iter().map(|(label, _)| format!("(before.{label})\nstep.{label}\n(after.{label})\n"));
    let image = assemble(&measured.collect::<String>());
    for (label, words) in steps {
        let size = value(&image, &format!("after.{label}")) - value(&image, &format!("before.{label}"));
        assert_eq!(size, words as i64, "{label}");
    }
}

#[test]
fn every_handler_is_below_the_heap_and_the_vm_within_its_estimate() {
    let image = assemble("");
    for op in Op::ALL.iter().filter(|op| !CLASSIC_ONLY.contains(op)) {
        assert!(value(&image, &op.label()) < value(&image, "HEAP"), "{op:?}");
    }
    let words_from = |label| (value(&image, "vm_end") - value(&image, label)) as usize;
    let flonum_words = words_from("flonum.left");
    assert!(flonum_words <= FLONUM_WORDS_AT_MOST, "{flonum_words} words for flonums");
    let unpacker_words = words_from("empty_cache") - words_from("plain_bits_end");
    assert!(unpacker_words <= UNPACKER_WORDS_AT_MOST, "{unpacker_words} words for unpacking");
    let words = words_from("boot") - flonum_words - unpacker_words;
    assert!(words <= VM_WORDS_AT_MOST, "{words} words");
}

#[test]
fn the_assembly_calls_every_hook() {
    let source = source();
    for (name, label) in HOOKS {
        assert!(source.contains(&format!("hook.{label}")) && source.contains(name), "{name}");
    }
}

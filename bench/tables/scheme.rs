//! The Scheme on Hack, in Hack instructions. These do not vary from run to run, or from machine to machine.

use anyhow::{Context, Result, ensure};
use hack_assembler::Image;
use hack_emulator::{Machine, Stop};
use rsc::{Options, Source};

use crate::support::commands::{hack, project_path};
use crate::support::scheme::FIB_DEFINITION;

/// The data for [`OPERATIONS`]. Variables that are assigned keep the compiler from folding anything.
const OPERANDS: &str = "
(define (iota n) (do ((n n (- n 1)) (list '() (cons n list))) ((= n 0) list)))
(define items #f) (define table #f) (define numbers #f) (define text #f) (define big #f) (define result #f)
(set! items (iota 100)) (set! table (map list items)) (set! numbers (list->vector items))
(set! text (make-string 100 #\\a)) (set! big (expt 10 99))
(define (adder n) (lambda (x) (+ x n)))";

/// What is measured, an expression, and how many times it does that.
const OPERATIONS: [(&str, &str, u64); 7] = [
    ("Making a closure and calling it", "((adder i) i)", 1),
    ("`assq`, for each entry", "(assq 100 table)", 100),
    ("`map` of `car`, for each element", "(map car table)", 100),
    ("`append`, for each element", "(append items items)", 100),
    ("`vector-ref`", "(vector-ref numbers i)", 1),
    ("`string-ref`", "(string-ref text i)", 1),
    ("`number->string` of a bignum, for each digit", "(number->string big)", 100),
];
const TURNS: u64 = 10;

const GROWING_CHAIN: &str = "
(define dead #f)
(let grow ((chain 0))
  (set! dead (list 0))
  (if (pair? dead) (grow LINK) (write chain)))";

/// Each makes one more link of a chain, until memory is full.
const SHAPES: [(&str, &str); 3] = [
    ("a list", "(cons 0 chain)"),
    ("a chain of `car`s, which overflows the marker's stack", "(cons chain (list 0))"),
    ("a chain of ribs that are not pairs", "(rib 0 chain 20)"),
];

fn compile(text: &str) -> Result<Image> {
    Ok(rsc::compile_rom(Source::Text { name: "benchmark", bytes: text.as_bytes() }, &Options::default())?)
}

fn address(image: &Image, label: &str) -> Result<u16> {
    Ok(u16::try_from(image.symbol(label).with_context(|| format!("the VM has no `{label}`"))?)?)
}

fn instructions(arguments: &[&str], input: &str) -> u64 {
    let outcome = hack(&[arguments, &["--stats"]].concat(), input);
    let count = outcome.stat("instructions");
    outcome.success();
    count
}

/// What [`TURNS`] more turns of a loop around the expression cost.
fn cost_of(expression: &str) -> Result<u64> {
    let run = |turns: u64| {
        let repeat = format!("(do ((i 0 (+ i 1))) ((= i {turns})) (set! result {expression}))");
        let mut machine = Machine::new(&compile(&format!("{OPERANDS} {repeat} (exit (if result 0 1))"))?);
        let stop = machine.run_unattended(u64::MAX);
        ensure!(stop == Stop::Halted && machine.exit_status() == 0, "{expression} failed");
        Ok(machine.instructions())
    };
    Ok(run(2 * TURNS)? - run(TURNS)?)
}

/// The most instructions in one collection, while a chain grows among garbage until it fills the heap.
fn longest_pause(link: &str) -> Result<u64> {
    let image = compile(&GROWING_CHAIN.replace("LINK", link))?;
    let (start, end) = (address(&image, "collect.now")?, address(&image, "collected")?);
    let mut machine = Machine::new(&image);
    machine.set_breakpoints(&[start, end]);
    let (mut started, mut longest) = (0, 0);
    while machine.run_unattended(u64::MAX) == Stop::Breakpoint {
        if machine.cpu().pc == start {
            started = machine.instructions();
        } else {
            longest = longest.max(machine.instructions() - started);
        }
    }
    ensure!(machine.take_output() == b"error: out of memory\n", "{link} did not fill the heap");
    Ok(longest)
}

pub fn print_table() -> Result<()> {
    let row = |work: &str, count: u64| println!("| {work} | {count} |");
    println!("| Work | Hack instructions |\n|---|--:|");
    for name in ["fib", "tak", "queens", "tak-live"] {
        row(
            &format!("`hack run bench/{name}.scm`"),
            instructions(&["run", &format!("bench/{name}.scm")], ""),
        );
    }
    let empty = instructions(&["repl"], "");
    row("The REPL with empty input", empty);
    row("`(+ 1 2)` piped in, on top of that", instructions(&["repl"], "(+ 1 2)\n") - empty);
    row("The definition of fib piped in, on top of that", instructions(&["repl"], FIB_DEFINITION) - empty);
    row("`(/ 1. 3)` piped in, on top of that", instructions(&["repl"], "(/ 1. 3)\n") - empty);
    let fib = std::fs::read_to_string(project_path("bench/fib.scm"))?;
    row("fib.scm piped into the REPL", instructions(&["repl"], &fib));

    let idle = cost_of("i")?;
    for (work, expression, times) in OPERATIONS {
        row(work, cost_of(expression)?.saturating_sub(idle) / (TURNS * times));
    }
    for (shape, link) in SHAPES {
        row(&format!("The longest collector pause, with the heap full of {shape}"), longest_pause(link)?);
    }

    let report = rsc::compile(Source::File(&project_path("roms/repl.scm")), &Options::default())?.report;
    println!("\nThe REPL's {}\n", report.split("\n\n").next().unwrap_or_default());
    Ok(())
}

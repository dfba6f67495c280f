//! Library code that the machine unpacks, and what happens when the ROM is short of room.

use libtest_mimic::Trial;

use crate::collector::PROGRAMS;
use crate::program::Program;
use crate::support::commands::{hack, project_path};
use crate::support::scheme::{expected_output, without_prompts};
use crate::support::tools::trial;

const PACKED: &str = "-f+ hack/packed";

pub fn trials() -> Vec<Trial> {
    let mut trials = vec![
        trial("packed::errors_name_their_procedure", errors_name_their_procedure),
        trial("packed::only_where_it_is_needed", only_where_it_is_needed),
        trial("packed::eval_leaves_room_for_a_program", eval_leaves_room_for_a_program),
        trial("packed::the_r7rs_repl_has_integers", the_r7rs_repl_has_integers),
        trial("packed::a_huge_program_is_refused", a_huge_program_is_refused),
        trial("packed::resident_names_exist", resident_names_exist),
        trial("packed::the_heap_holds_its_pairs", the_heap_holds_its_pairs),
    ];
    trials.extend(PROGRAMS.map(|(name, source)| {
        trial(format!("packed::{name}_at_every_allocation"), move || {
            let small = source.replace("(define scale 100)", "(define scale 1)");
            let output = Program::new(&small, &format!("{PACKED} -f+ gc-stress")).run("").success();
            assert_eq!(output, expected_output(source));
        })
    }));
    trials
}

fn errors_name_their_procedure() {
    let source =
        "(write (map (rib 21 0 1) '(1024) '(65))) (write (map reverse '((1 2)))) (map reverse '(1) '(2))";
    let [plain, packed] = ["", PACKED].map(|flags| Program::new(source, flags).run(""));
    assert!(
        plain.stdout.contains("((2 1))") && plain.stdout.contains("reverse: wrong number"),
        "{}",
        plain.stdout
    );
    assert_eq!((packed.stdout, packed.status), (plain.stdout, plain.status));
}

fn with_constant(words: usize, code: &str) -> Program {
    Program::new(&format!("(define table '#({})) {code}", "1 ".repeat(words / 3)), "-v")
}

fn only_where_it_is_needed() {
    let code = "(write (vector-ref table (string->number \"7\"))) (write (string->number \"1/4\"))";
    for (words, is_packed) in [(3_000, false), (16_500, true)] {
        let program = with_constant(words, code);
        assert_eq!(program.compilation.stderr.contains("packed instructions"), is_packed);
        assert_eq!(program.run("").success(), "11/4");
    }
}

fn eval_leaves_room_for_a_program() {
    let code = "(write (eval (list 'vector-length (list 'quote table)))) (write (eval '(/ 1 2)))";
    assert_eq!(with_constant(3_900, code).run("").success(), "13001/2");

    let crowded = with_constant(6_000, code);
    assert!(
        crowded.compilation.stderr.contains("this program has only integers"),
        "{}",
        crowded.compilation.stderr
    );
    let printed = crowded.run("").stdout;
    assert!(printed.starts_with("2000") && printed.contains("only integers exist"), "{printed}");
}

fn the_r7rs_repl_has_integers() {
    let repl = Program::new("(repl)", "-l r7rs");
    assert!(
        repl.compilation.stderr.contains("this program has only integers"),
        "{}",
        repl.compilation.stderr
    );
    let input = "(guard (e (#t (string-map char-upcase e))) (raise \"ab\")) (expt 2 70)\n";
    let output = hack(&["run".as_ref(), repl.path().as_os_str()], input).success();
    assert_eq!(without_prompts(&output), "\"AB\"\n1180591620717411303424\n");
}

/// It has more instructions than there are numbers for ribs.
fn a_huge_program_is_refused() {
    let source: String = (0..12_000).map(|number| format!("(write (cons {number} (read-char)))\n")).collect();
    let message = Program::attempt("out.rom", &source, PACKED).compilation.failure(2);
    assert!(message.contains("words too large for the ROM"), "{message}");
}

/// A name that has gone from the library would leave its successor packed.
fn resident_names_exist() {
    let read = |path| std::fs::read_to_string(path).unwrap();
    let folders = ["r4rs", "hack", "common", "textbook"].map(|name| project_path(format!("rsc/lib/{name}")));
    let files = folders.iter().flat_map(|folder| folder.read_dir().unwrap());
    let library: String =
        files.map(|file| file.unwrap().path()).filter(|path| path.is_file()).map(read).collect();
    for name in read(project_path("rsc/hack/src/resident.txt")).split_whitespace() {
        assert!([' ', ')'].iter().any(|end| library.contains(&format!("({name}{end}"))), "{name}");
    }
}

fn the_heap_holds_its_pairs() {
    let holding = |pairs: usize, work: &str| {
        let fill = "(define (fill n items) (if (= n 0) items (fill (- n 1) (cons n items))))";
        let input = format!("{fill} (define held (fill {pairs} '())) {work} (length held)\n");
        without_prompts(&hack(&["repl"], &input).success())
    };
    assert_eq!(holding(9_500, ""), "9500\n");
    let sum = "(do ((i 0 (+ i 1)) (sum 0. (+ sum (sqrt i)))) ((= i 100) sum)) (sin 1) (/ 1. 3)";
    assert_eq!(holding(8_000, sum), "661.4629471031477\n0.8414709848078965\n0.3333333333333333\n8000\n");
}

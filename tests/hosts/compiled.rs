//! The C and WebAssembly hosts.

use std::path::Path;
use std::process::Command;

use libtest_mimic::Trial;

use crate::build::{Build, REPL, SAMPLER, assert_contains};
use crate::built_in::{self, VARIANTS};
use crate::support::commands::{RSC, project_path, run};
use crate::support::scheme::expected_output;
use crate::support::tools::{share, trial, trial_needing};

pub const STRAIN: &str = include_str!("strain.scm");

/// The targets, and the tool that each needs.
const TARGETS: [(&str, &str); 2] = [("c", "cc"), ("wasm", "node")];

pub const GREETING: &str = "Hello from the Ribbit VM\n";

const STRICT_C: [&str; 5] = ["-std=c11", "-pedantic", "-Wall", "-Wextra", "-Werror"];

const EXTENDED: &str = r##"
(cond-expand
 ((host c)
  (define-feature helper ((import "#include <math.h>")))
  (define-primitive (root n) (use helper) "push(vm, FIXNUM((int)sqrt(integer(POP1()))));")
  (define-primitive (seven) "push(vm, FIXNUM(7));"))
 ((host wasm)
  (define-feature helper
    ((decl "(func $root (param i32) (result i32) (i32.trunc_f64_s (f64.sqrt (f64.convert_i32_s (local.get 0)))))")))
  (define-primitive (root n) (use helper) "(call $push_integer (call $root (call $pop_integer)))")
  (define-primitive (seven) "(call $push_integer (i32.const 7))")))
(write (list (seven) (root 144) (map root '(4 9))))"##;

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for (target, tool) in TARGETS {
        let mut add = |name: String, test: Box<dyn FnOnce() + Send>| {
            trials.push(trial_needing(&[tool], format!("{target}::{name}"), test));
        };
        for flags in share(VARIANTS).filter(|flags| target == "c" || !flags.contains("lzss/2b")) {
            add(format!("sampler {flags}"), Box::new(move || prints_what_it_says(SAMPLER, target, flags)));
        }
        for flags in share(["", "-f+ debug-gc"]) {
            add(format!("strain {flags}"), Box::new(move || prints_what_it_says(STRAIN, target, flags)));
        }
        add("extended".into(), Box::new(move || assert_eq!(output(EXTENDED, target, ""), "(7 12 (2 3))")));
        add("recovers_from_a_full_global".into(), Box::new(move || recovers_from_a_full_global(target)));
        add(
            "appended_input_keeps_every_byte".into(),
            Box::new(move || appended_input_keeps_every_byte(target)),
        );
        add("reaches_files".into(), Box::new(move || reaches_files(target)));

        for (name, test) in share(built_in::FOR_EVERY_HOST) {
            add(name.into(), Box::new(move || test(&format!("{target} -x"), "env")));
        }
    }
    trials.extend([
        trial_needing(&["cc"], "c::runs_as_it_stands", || {
            assert_eq!(compile_and_run(&project_path("rsc/hosts/c/rvm.c")), GREETING);
        }),
        trial_needing(&["node"], "wasm::runs_as_it_stands", wasm_runs_as_it_stands),
        trial_needing(&["node", "chromium"], "wasm::page", || built_in::page_has_a_repl("wasm", "-m")),
        trial("c::a_missing_compiler_is_named", a_missing_compiler_is_named),
        trial("wasm::bad_text_is_shown", || {
            assert_contains(
                &Build::refusal("(define-primitive (f) \"(i32.nonsense)\") (f)", "-t wasm"),
                "i32.nonsense",
            );
        }),
    ]);
    trials
}

/// C is compiled here and not by `-x`, to hold it to the standard with no warning.
fn output(source: &str, target: &str, flags: &str) -> String {
    if target == "c" {
        compile_and_run(&Build::named("program.c", source, &format!("-t c {flags}")).path)
    } else {
        Build::new(source, &format!("-t {target} -x {flags}")).execute().success()
    }
}

fn compile_and_run(source: &Path) -> String {
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("program");
    let mut compiler = Command::new("cc");
    // Minified source is all on a few lines.
    compiler.args(STRICT_C).arg("-Wno-misleading-indentation").arg("-o").arg(&program);
    run(compiler.arg(source).arg("-lm"), "").success();
    run(&mut Command::new(program), "").success()
}

pub fn prints_what_it_says(source: &str, target: &str, flags: &str) {
    assert_eq!(output(source, target, flags), expected_output(source));
}

/// Emptying the stack frees nothing here, so the error is reported from the heap's reserve.
pub fn recovers_from_a_full_global(target: &str) {
    let input = "(define all '())\n(define (grow) (set! all (cons 1 all)) (grow))\n(grow)\n(grow)\n(grow)\n\
                 (set! all 0)\n(length (vector->list (make-vector 50000 0)))\n";
    let output =
        Build::new(REPL, &format!("-t {target} -x -f= heap-limit 8")).run_with("env", input).success();
    assert_eq!(output.matches("error: out of memory\n").count(), 3, "{output}");
    assert_contains(&output, "50000\n");
}

pub fn appended_input_keeps_every_byte(target: &str) {
    let input = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&input, (0..=255).collect::<Vec<u8>>()).unwrap();
    let source = "(do ((n 0 (+ n 1))) ((not (= (##getchar) n)) (display n)))";
    let compression = if target.starts_with("asm") { "" } else { "-f+ compression/lzss/tag" };
    let flags = format!("{compression} -i {}", input.path().display());
    assert_eq!(output(source, target, &flags), "256");
}

pub fn reaches_files(target: &str) {
    let build = Build::new(REPL, &format!("-t {target} -x"));
    let inner = build.folder.path().join("inner");
    std::fs::create_dir(&inner).unwrap();
    let input = format!(
        "(write '(display 42) (open-output-file \"../é.scm\"))\n(load {:?})\n(load \".\")\n",
        build.folder.path().join("é.scm")
    );
    let output = run(Command::new(&build.path).current_dir(inner), &input).success();
    assert_contains(&output, "42");
    assert_contains(&output, "error: load: cannot open: \".\"");
}

/// Also shows that the bare module needs nothing of `rsc`'s own launcher.
fn wasm_runs_as_it_stands() {
    let folder = tempfile::tempdir().unwrap();
    let module = folder.path().join("rvm.wasm");
    std::fs::write(&module, wat::parse_file(project_path("rsc/hosts/wasm/rvm.wat")).unwrap()).unwrap();
    let script = "const wasi = new (require('node:wasi').WASI)({ version: 'preview1' });
                  const compiled = new WebAssembly.Module(require('fs').readFileSync(process.argv[1]));
                  wasi.start(new WebAssembly.Instance(compiled, wasi.getImportObject()));";
    assert_eq!(
        run(Command::new("node").args(["--no-warnings", "-e", script]).arg(module), "").success(),
        GREETING
    );
}

fn a_missing_compiler_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let mut rsc = Command::new(RSC);
    rsc.args(["-t", "c", "-x", "-o", "program", "-"]).current_dir(&folder).env("PATH", "").env_remove("CC");
    assert_contains(&run(&mut rsc, "1").failure(2), "install the package `gcc`");
}

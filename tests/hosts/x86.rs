//! The x86 host, and its packer.

use std::fs;
use std::process::Command;

use libtest_mimic::Trial;

use crate::build::{Build, REPL, SAMPLER, SESSION, SESSION_ANSWER, assert_contains};
use crate::built_in::{self, VARIANTS};
use crate::compiled::{self, GREETING, STRAIN};
use crate::support::commands::{RSC, project_path, run};
use crate::support::scheme::R4RS_TEST;
use crate::support::tools::{share, trial, trial_needing};

const TINY: &str = "-t asm -l r4rs/tiny -m -x";

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    let mut add = |name: &str, test: Box<dyn FnOnce() + Send>| {
        trials.push(trial_needing(&["nasm"], format!("asm::{name}"), test));
    };
    let ribns = VARIANTS.into_iter().filter(|flags| !flags.contains("lzss/tag"));
    let packed = [
        "-m -l r4rs/tiny",
        "-m -e optimal",
        "-m --no-optimize",
        "-m -f- prim-no-arity",
        "-m -f+ flat-closure",
    ];
    for flags in share(ribns.chain(["-e skip"]).chain(packed)) {
        add(
            &format!("sampler {flags}"),
            Box::new(move || compiled::prints_what_it_says(SAMPLER, "asm", flags)),
        );
    }
    for flags in share(["", "-m", "-f+ debug-gc"]) {
        add(
            &format!("strain {flags}"),
            Box::new(move || compiled::prints_what_it_says(STRAIN, "asm", flags)),
        );
    }
    for target in ["asm", "asm -m"] {
        add(
            &format!("{target}, full global"),
            Box::new(move || compiled::recovers_from_a_full_global(target)),
        );
        add(&format!("{target}, files"), Box::new(move || compiled::reaches_files(target)));
        add(
            &format!("{target}, every byte"),
            Box::new(move || compiled::appended_input_keeps_every_byte(target)),
        );
        for (name, test) in share(built_in::FOR_EVERY_HOST) {
            add(&format!("{target}, {name}"), Box::new(move || test(&format!("{target} -x"), "env")));
        }
    }
    add("runs_as_it_stands", Box::new(runs_as_it_stands));
    add("source_with_m_assembles", Box::new(source_with_m_assembles));
    add("packed_sizes", Box::new(packed_sizes));
    add("packs_long_runs_and_noise", Box::new(packs_long_runs_and_noise));
    trials.push(trial_needing(
        &["nasm", R4RS_TEST],
        "asm::tiny_repl_passes_r4rstest",
        tiny_repl_passes_r4rstest,
    ));
    trials.push(trial("asm::chapters_are_found_beside_a_host_file", chapters_are_found_beside_a_host_file));
    trials.push(trial("asm::a_missing_assembler_is_named", a_missing_assembler_is_named));
    trials
}

fn assemble_and_run(source: &std::path::Path) -> String {
    let folder = tempfile::tempdir().unwrap();
    let script = "nasm -f bin -Werror -o rvm \"$0\" && chmod +x rvm && ./rvm";
    run(Command::new("sh").args(["-c", script]).arg(source).current_dir(&folder), "").success()
}

fn runs_as_it_stands() {
    assert_eq!(assemble_and_run(&project_path("rsc/hosts/asm/rvm.asm")), GREETING);
}

fn chapters_are_found_beside_a_host_file() {
    let source = "(display (* 6 7))";
    let from_chapters = Build::new(source, "-r ../../rsc/hosts/asm/rvm.asm").text();
    assert_eq!(from_chapters, Build::new(source, "-t asm").text());

    let folder = tempfile::tempdir().unwrap();
    let alone = folder.path().join("rvm.asm");
    fs::copy(project_path("rsc/hosts/asm/rvm.asm"), &alone).unwrap();
    let message = Build::refusal(source, &format!("-r {}", alone.display()));
    assert_contains(&message, "cannot read");
    assert_contains(&message, "include \"settings.asm\"");
}

fn source_with_m_assembles() {
    for flags in ["-t asm", "-t asm -m"] {
        assert_eq!(assemble_and_run(&Build::new("(display (* 6 7))", flags).path), "42");
    }
}

/// Ribbit's own R4RS REPL for x86 has 6,641 bytes.
fn packed_sizes() {
    let fib = include_str!("../../bench/fib.scm");
    for (source, flags, input, answer, limit) in [
        (REPL, TINY, SESSION, SESSION_ANSWER, 4400),
        (fib, TINY, "", "6765\n", 2000),
        (REPL, "-t asm -l r7rs -m -x", SESSION, SESSION_ANSWER, 25_000),
    ] {
        let build = Build::new(source, flags);
        assert_contains(&build.run_with("env", input).success(), answer);
        let size = fs::metadata(&build.path).unwrap().len();
        assert!(size < limit, "{flags}: {size} bytes");
    }
}

/// Runs wrap the model's counts, and noise takes its evidence to both ends.
fn packs_long_runs_and_noise() {
    let mut random = fastrand::Rng::with_seed(86);
    let runs = [0, 255, b'a'].into_iter().flat_map(|byte| [byte; 3000]);
    let bytes: Vec<u8> = runs.chain(std::iter::repeat_with(|| random.u8(..)).take(9000)).collect();
    let input = tempfile::NamedTempFile::new().unwrap();
    fs::write(&input, &bytes).unwrap();
    let source = "(do ((code (##getchar) (##getchar)) (hash 0 (remainder (+ (* hash 31) code) 1000003)))
                      ((< code 0) (display hash)))";
    let hash = bytes.iter().fold(0, |hash, &byte| (hash * 31 + u32::from(byte)) % 1_000_003);
    let build = Build::new(source, &format!("{TINY} -i {}", input.path().display()));
    assert_eq!(build.execute().success(), hash.to_string());
}

fn tiny_repl_passes_r4rstest() {
    let build = Build::new(REPL, TINY);
    fs::copy(R4RS_TEST, build.folder.path().join("r4rstest.scm")).unwrap();
    let output = build.run_with("env", "(load \"r4rstest.scm\")\n").success();
    assert!(!output.contains("error") && !output.contains("BUT EXPECTED"), "{output}");
    assert_contains(&output, "Passed all tests");
}

fn a_missing_assembler_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let mut rsc = Command::new(RSC);
    rsc.args(["-t", "asm", "-x", "-o", "program", "-"]).current_dir(&folder).env("PATH", "");
    assert_contains(&run(&mut rsc, "1").failure(2), "install the package `nasm`");
}

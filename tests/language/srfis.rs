//! Which SRFI libraries a compiled program carries for its `eval`.

use std::path::Path;

use libtest_mimic::Trial;

use crate::host::{HOSTS, Host};
use crate::support::scheme::without_prompts;

const SESSION: &str = "(import (srfi 26)) ((cut - <>) 1)
                       (define-syntax two (er-macro-transformer (lambda (form r c) (list (r '+) 1 1)))) (two)
                       (cond-expand ((or srfi-95 (library (srfi 95))) 'carried) (else 'left-out))
                       (import (srfi 1))\n";

pub fn trials() -> Vec<Trial> {
    let on = |name, test_name: &str, test: fn(&Host, &Path)| {
        let host = HOSTS.iter().find(|host| host.name == name).unwrap();
        host.trial(&format!("srfis::{test_name}"), &[], move |folder| test(host, folder))
    };
    vec![
        on("hack", "the_repl_has_the_short_ones", |host, folder| repl_has(host, folder, &[], "left-out")),
        on("js", "a_feature_adds_one", |host, folder| {
            repl_has(host, folder, &["-f-", "srfi", "-f+", "srfi-95"], "carried")
        }),
        on("js", "a_program_carries_those_that_it_quotes", a_program_carries_those_that_it_quotes),
    ]
}

fn repl_has(host: &Host, folder: &Path, flags: &[&str], sorting: &str) {
    let printed =
        host.compile(folder, "(repl)", &[&["-l", "r7rs"], flags].concat()).run(folder, SESSION).success();
    let refusal = "error: import: library not found, or left out for want of -f+ srfi: (srfi 1)";
    assert_eq!(without_prompts(&printed), format!("-1\n2\n{sorting}\n{refusal}\n"));
}

fn a_program_carries_those_that_it_quotes(host: &Host, folder: &Path) {
    let source = "(import (scheme base) (scheme eval) (scheme write))
                  (define sorting (environment '(scheme base) '(srfi 95)))
                  (write (eval '(cond-expand (srfi-1 'both) (else (sort '(2 1) <))) sorting))";
    assert_eq!(host.compile(folder, source, &[]).run(folder, "").success(), "(1 2)");
}

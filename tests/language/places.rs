//! `load` finds a file beside the one that is loading, and a mistake is blamed on its own file and line.

use std::fs;
use std::path::Path;

use libtest_mimic::Trial;

use crate::host::HOSTS;
use crate::support::commands::hack_in;
use crate::support::scheme::without_prompts;
use crate::support::tools::trial;

const R7RS: &[&str] = &["-l", "r7rs"];

fn write(folder: &Path, files: &[(&str, &str)]) {
    for (name, text) in files {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
}

pub fn trials() -> Vec<Trial> {
    let mut trials = vec![trial("places::each_refusal_has_its_message", each_refusal_has_its_message)];
    for host in HOSTS.iter().filter(|host| !host.is_stressed()) {
        trials.push(host.trial("places::load_looks_beside", &[], move |folder| {
            let main = "(load \"sibling.scm\") (load \"../util.scm\") (load \"both.scm\") (load \"part/a.scm\")\n\
                        (begin (load \"sibling.scm\") (eval '(if)))";
            write(folder, &[
                ("ch1/main.scm", main),
                ("ch1/sibling.scm", "(display 1)\n\n\n"),
                ("util.scm", "(display 2)"),
                ("both.scm", "(display 3)"),
                ("ch1/both.scm", "(display 'wrong)"),
                ("ch1/part/a.scm", "(load \"b.scm\")"),
                ("ch1/part/b.scm", "(display 4)"),
            ]);
            for flags in [&[], R7RS].into_iter().take(if host.is_hack() { 1 } else { 2 }) {
                let output = host.repl_with(flags, folder, "(load \"ch1/main.scm\")\n(load \"sibling.scm\")\n");
                let lines: Vec<_> = output.lines().collect();
                assert_eq!(lines[..2], ["12341", "error: ch1/main.scm:2: bad syntax: (if)"]);
                assert!(lines[2].starts_with("error: load: ") && lines[2].ends_with(": \"sibling.scm\""));
            }
        }));
    }
    let rust = HOSTS.iter().find(|host| host.name == "rust").unwrap();
    trials.push(rust.trial("places::mistakes_in_libraries", &[], |folder| {
        let library =
            |name: &str, rest: &str| format!("(define-library ({name})\n(import (scheme base))\n{rest}\n\n)");
        write(
            folder,
            &[
                ("fine.sld", &library("fine", "(export one)\n\n\n\n(begin (define one 1))")),
                ("broken.sld", &library("broken", "(import (fine))\n(begin (define two\n(if)))")),
                ("nameless.sld", &library("nameless", "(import (fine))\n(begin (lambda (1) 2))")),
                ("includer.sld", &library("includer", "(include \"bad.scm\" \"good.scm\")")),
                ("bad.scm", "1\n(let ((x)) x)\n3\n"),
                ("good.scm", "1\n"),
            ],
        );
        assert_eq!(
            rust.repl_with(
                R7RS,
                folder,
                "(import (broken))\n(import (nameless))\n(import (includer))\n(if)\n"
            ),
            "error: broken.sld:5: bad syntax: (if)\n\
             error: nameless.sld:4: bad syntax, not a name: 1\n\
             error: bad.scm:2: bad syntax: (let ((x)) x)\n\
             error: bad syntax: (if)\n"
        );
    }));
    trials
}

fn each_refusal_has_its_message() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), &[("outside.scm", "1"), ("disk/ch1/up.scm", "(load \"../../outside.scm\")")]);
    let disk = folder.path().join("disk");
    let mut cases = vec![
        ("\"../outside.scm\"", "outside the disk folder, which --disk chooses"),
        ("\"ch1/up.scm\"", "outside the disk folder, which --disk chooses"),
        ("\"ch1\"", "a folder, not a file"),
        ("(make-string 1100 #\\a)", "name too long"),
        ("(string (integer->char 200))", "not a valid name"),
    ];
    if cfg!(unix) {
        assert!(std::process::Command::new("mkfifo").arg(disk.join("pipe")).status().unwrap().success());
        cases.extend([
            ("\"pipe\"", "a pipe or a device, not a file"),
            ("(make-string 300 #\\a)", "name too long"),
        ]);
    }
    for (name, message) in cases {
        let output = without_prompts(&hack_in(&disk, &["repl"], format!("(load {name})\n")).success());
        assert!(output.starts_with(&format!("error: load: {message}: ")), "{name} gave {output}");
    }
}

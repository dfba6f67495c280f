//! Random programs print the same with the optimiser and without it, and as code for the classic board.

use std::fs;
use std::path::Path;

use fastrand::Rng;

use crate::support::commands::{hack_in, project_path, rsc_in};

const PROCEDURES: usize = 60;

#[derive(Clone)]
struct Procedure {
    name: String,
    required: usize,
    has_rest: bool,
}

/// Writes expressions that give small integers, always end, and print as they go.
struct Generator {
    random: Rng,
    names: usize,
    variables: Vec<String>,
    procedures: Vec<Procedure>,
}

impl Generator {
    fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    /// Mostly one of the innermost.
    fn variable(&mut self) -> String {
        let reach = if self.random.bool() { 2 } else { 8 };
        let index = self.random.usize(self.variables.len().saturating_sub(reach)..self.variables.len());
        self.variables[index].clone()
    }

    fn with_variables(&mut self, names: &[String], inside: impl FnOnce(&mut Self) -> String) -> String {
        self.variables.extend_from_slice(names);
        let text = inside(self);
        self.variables.truncate(self.variables.len() - names.len());
        text
    }

    /// Fills each `N` of a form with a number, each `T` with a test and each `V` with a variable.
    fn fill(&mut self, form: &str, depth: usize) -> String {
        let part = |character| match character {
            'N' => self.number(depth),
            'T' => self.test(depth),
            'V' => self.variable(),
            other => other.to_string(),
        };
        form.chars().map(part).collect()
    }

    fn test(&mut self, depth: usize) -> String {
        const FORMS: [&str; 12] = [
            "#t",
            "#f",
            "(< N N)",
            "(eq? N 1)",
            "(not T)",
            "(and T T)",
            "(or T T)",
            "(if T T T)",
            "(begin N T)",
            "(let ((t T)) (if t t T))",
            "(eq? T #f)",
            "(and T N)",
        ];
        let form = FORMS[self.random.usize(..if depth == 0 { 4 } else { FORMS.len() })];
        self.fill(form, depth.saturating_sub(1))
    }

    fn number(&mut self, depth: usize) -> String {
        const FORMS: [&str; 17] = [
            "(show N)",
            "(- N N)",
            "(remainder (* N N) 7)",
            "(if T N N)",
            "(begin N N)",
            "(begin (set! V N) N)",
            "(begin (set-car! cell N) N)",
            "(+ (car cell) N)",
            "(cdr (cons N N))",
            "(or (and T N) N)",
            "(cond ((and T N) => show) (T N) (else N))",
            "(case N ((0 1) N) ((2) N) (else N))",
            "(if (show T) 1 0)",
            "(call/cc (lambda (k) (+ N (if T (k N) 0))))",
            "(begin (if T N) V)",
            "(car (map (lambda (m) (- m N)) (list N N)))",
            "(do ((i 0 (+ i 1)) (sum N (+ sum N))) ((= i 2) sum))",
        ];
        let Some(depth) = depth.checked_sub(1 + usize::from(self.random.u8(..4) == 0)) else {
            return if self.random.u8(..4) == 0 {
                self.random.i8(-1..4).to_string()
            } else {
                self.variable()
            };
        };
        match self.random.u8(..10) {
            0..2 => self.binding(depth),
            2 => self.body(depth),
            3..5 if !self.procedures.is_empty() => self.call(depth),
            _ => {
                let form = FORMS[self.random.usize(..FORMS.len())];
                self.fill(form, depth)
            }
        }
    }

    fn binding(&mut self, depth: usize) -> String {
        let names: Vec<_> = (0..self.random.usize(1..4)).map(|_| self.fresh("x")).collect();
        let bindings: String = names.iter().map(|name| format!("({name} {})", self.number(depth))).collect();
        format!("(let ({bindings}) {})", self.with_variables(&names, |this| this.number(depth)))
    }

    fn body(&mut self, depth: usize) -> String {
        let (name, value) = (self.fresh("x"), self.number(depth));
        self.with_variables(std::slice::from_ref(&name), |this| {
            let definition = this.definition(depth);
            let result = this.fill("(- N N)", depth);
            this.procedures.pop();
            format!("(let () (define {name} {value}) {definition} {result})")
        })
    }

    fn definition(&mut self, depth: usize) -> String {
        let procedure = Procedure {
            name: self.fresh("f"),
            required: self.random.usize(..4),
            has_rest: self.random.u8(..4) == 0,
        };
        let parameters: Vec<_> = (0..procedure.required).map(|_| self.fresh("p")).collect();
        let form = if procedure.has_rest { "(if (pair? rest) (car rest) N)" } else { "N" };
        let body = self.with_variables(&parameters, |this| this.fill(form, depth));
        let rest = if procedure.has_rest { ". rest" } else { "" };
        let text = format!("(define ({} {} {rest}) {body})\n", procedure.name, parameters.join(" "));
        self.procedures.push(procedure);
        text
    }

    fn call(&mut self, depth: usize) -> String {
        let procedure = self.procedures
            [self.random.usize(self.procedures.len().saturating_sub(3)..self.procedures.len())]
        .clone();
        let count = procedure.required + if procedure.has_rest { self.random.usize(..3) } else { 0 };
        let arguments = self.fill(&" N".repeat(count), depth);
        format!("({}{arguments})", procedure.name)
    }
}

fn program(seed: u64) -> String {
    let variables = vec!["first".to_owned(), "second".to_owned()];
    let mut generator =
        Generator { random: Rng::with_seed(seed), names: 0, variables, procedures: Vec::new() };
    let mut text = "(define first 1) (define second 2) (define cell (list 0))
        (define (show x) (display x) (display \" \") x)\n"
        .to_owned();
    for _ in 0..PROCEDURES / 3 {
        // Few procedures call each other, so that the running time stays small.
        generator.procedures.clear();
        text.extend((0..3).map(|_| generator.definition(3)));
        text += &format!("(show {}) (newline)\n", generator.number(4));
    }
    text
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for path in fs::read_dir(from).unwrap().map(|entry| entry.unwrap().path()) {
        let copy = to.join(path.file_name().unwrap());
        if path.is_dir() {
            copy_folder(&path, &copy)
        } else {
            fs::copy(&path, &copy).unwrap();
        }
    }
}

#[test]
fn the_classic_board_prints_the_same() {
    let folder = tempfile::tempdir().unwrap();
    for seed in 0..seeds().div_ceil(4) {
        fs::write(folder.path().join("random.scm"), program(seed)).unwrap();
        let expected = rsc_in(folder.path(), &["run", "random.scm"], "").success();
        let arguments = ["run", "random.scm", "--board", "classic", "--max-cycles=1000000000"];
        assert_eq!(hack_in(folder.path(), &arguments, "").success(), expected, "seed {seed}");
    }
}

fn seeds() -> u64 {
    std::env::var("RSC_RANDOM_PROGRAMS").map_or(4, |count| count.parse().unwrap())
}

#[test]
fn the_optimiser_changes_no_output() {
    let folder = tempfile::tempdir().unwrap();
    copy_folder(&project_path("rsc/lib"), folder.path());
    for seed in 0..seeds() {
        fs::write(folder.path().join("random.scm"), program(seed)).unwrap();
        let run =
            |arguments: &str| rsc_in(folder.path(), &arguments.split(' ').collect::<Vec<_>>(), "").success();
        let expected = run("run --no-optimize random.scm");
        assert_eq!(expected.lines().count(), PROCEDURES / 3);
        assert_eq!(run("run random.scm"), expected, "seed {seed}");
        // The optimiser takes more liberties with the library's procedures than with the user's.
        assert_eq!(run("run -L . -l random -l r4rs -"), expected, "seed {seed}, as a library");
    }
}

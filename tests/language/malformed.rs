//! Forms of every keyword, damaged at random, on every REPL. Each is expanded or refused, and a prompt follows.

use fastrand::Rng;
use libtest_mimic::Trial;

use crate::host::for_long_trials;

const R4RS_FORMS: &str = "(quote (a b))
(quasiquote (a (unquote b) (unquote-splicing c) (quasiquote (unquote d))))
(lambda (a b) (define c a) c)
(if a b c)
(set! a b)
(begin a (define b c))
(define a b)
(define ((a b) c) b c)
(let ((a b)) a)
(let c ((a b)) a)
(let* ((a b) (c a)) c)
(letrec ((a b) (b (lambda () a))) a)
(letrec* ((a b) (b 1)) a)
(do ((a b c)) (a b) c)
(and a b)
(or a b)
(cond (a => b) (a) (else c))
(case a ((1 2) b) ((3) => c) (else c))
(when a b c)
(unless a b c)
(delay a)
(else a)
(define-syntax m (syntax-rules (b) ((_ a ... b) (a ...))))
(let-syntax ((m (syntax-rules () ((_ (a b ...) ...) (c a ... (b ...) ...))))) (m (a b) (c)))
(letrec-syntax ((m (syntax-rules etc () ((_ a etc) (c a etc))))) (m a b))";

const R7RS_FORMS: &str = "(let-values (((a b) c)) a)
(let*-values (((a b) c) (c a)) a)
(define-values (a b) c)
(case-lambda ((a) a) (b b))
(delay-force a)
(parameterize ((a b)) c)
(guard (a (b c) (else a)) b)
(define-record-type a (b c) d (c e f))
(cond-expand ((and r7rs (not a) (library (a b))) a) ((or a) b) (else c))
(syntax-rules () ((_) a))
(=> a)
(_ a)
(... a)
(unquote a)
(unquote-splicing a)";

/// They reach files and libraries, so they have more ways to fail.
const DECLARATIONS: &str = "(import (prefix (rename (only (scheme base) car) (car d)) e))
(define-library (a b) (export c (rename c d)) (import (scheme base)) (begin (define c 1)))
(include \"none.scm\")
(include-ci \"none.scm\")
(syntax-error \"bad syntax\" a)";

const STRAYS: [&str; 10] = ["1", "()", "a", "\"s\"", "#(a)", "(a . 1)", "(())", "else", "...", "if"];

#[derive(Clone)]
enum Form {
    Atom(&'static str),
    List(Vec<Form>, Option<&'static str>),
}

impl Form {
    fn parse(text: &mut &'static str) -> Form {
        if let Some(rest) = text.strip_prefix('(') {
            *text = rest;
            let items = std::iter::from_fn(|| {
                *text = text.trim_start();
                (!text.starts_with(')')).then(|| Form::parse(text))
            });
            let list = Form::List(items.collect(), None);
            *text = &text[1..];
            return list;
        }
        let length = match text.strip_prefix('"') {
            Some(inside) => inside.find('"').unwrap() + 2,
            None => text.find([' ', ')']).unwrap(),
        };
        let (atom, rest) = text.split_at(length);
        *text = rest;
        Form::Atom(atom)
    }

    fn text(&self) -> String {
        match self {
            Form::Atom(atom) => atom.to_string(),
            Form::List(items, tail) => {
                let items: Vec<_> = items.iter().map(Form::text).collect();
                format!("({}{})", items.join(" "), tail.map_or(String::new(), |tail| format!(" . {tail}")))
            }
        }
    }

    /// Changes one part, which is never among the first `kept`.
    fn damage(&mut self, kept: usize, random: &mut Rng) {
        let stray = random.choice(STRAYS).unwrap();
        let (items, tail) = match self {
            Form::List(items, tail) if items.len() > kept => (items, tail),
            _ => return *self = Form::Atom(stray),
        };
        let index = random.usize(kept..items.len());
        match random.u8(..9) {
            0 => drop(items.remove(index)),
            1 => items.insert(index, Form::Atom(stray)),
            2 => items.push(items[index].clone()),
            3 => items.truncate(index),
            4 => {
                items.truncate(index.max(1));
                *tail = Some(stray);
            }
            _ => items[index].damage(0, random),
        }
        if items.is_empty() {
            *tail = None;
        }
    }
}

/// A line to type, and the starts that its answer may have.
struct Attempt(String, &'static [&'static str]);

fn attempts(forms: &'static str, answers: &'static [&'static str], random: &mut Rng) -> Vec<Attempt> {
    let mut attempts = Vec::new();
    for mut text in forms.lines() {
        let whole = Form::parse(&mut text);
        let Form::List(items, _) = &whole else { unreachable!() };
        // No keyword takes a dotted list, at whatever length it is cut.
        for length in 1..=items.len() {
            attempts.push(Attempt(
                Form::List(items[..length].to_vec(), Some("1")).text(),
                &["error: bad syntax"],
            ));
        }
        for round in 0..12 {
            let mut form = whole.clone();
            form.damage(1, random);
            // Expanded and compiled, but not run: a damaged loop may have no end.
            let form = form.text();
            let line =
                if round % 2 == 0 { format!("(if #f {form})") } else { format!("(if #f (let () {form} 0))") };
            attempts.push(Attempt(line, answers));
        }
    }
    attempts
}

pub fn trials() -> Vec<Trial> {
    const EXPANDED_OR_REFUSED: &[&str] = &["done", "error: bad syntax"];
    let mut trials = Vec::new();
    for host in for_long_trials().filter(|host| !host.is_stressed()) {
        for library in ["r4rs", "r7rs"].into_iter().filter(|&library| library == "r4rs" || !host.is_hack()) {
            trials.push(host.trial(&format!("malformed::{library}"), &[], move |folder| {
                let mut random = Rng::with_seed(11);
                let mut all = attempts(R4RS_FORMS, EXPANDED_OR_REFUSED, &mut random);
                let flags: &[&str] = if library == "r7rs" { &["-l", "r7rs"] } else { &[] };
                if library == "r7rs" {
                    all.extend(attempts(R7RS_FORMS, EXPANDED_OR_REFUSED, &mut random));
                    all.extend(attempts(DECLARATIONS, &["done", "error: "], &mut random));
                    let cycles = ["#0=(begin . #0#)", "#0=(let () #0#)", "(list . #0=(1 . #0#))"];
                    all.extend(cycles.map(|line| Attempt(line.into(), &["error: bad syntax, circular"])));
                }
                let input: String = all.iter().map(|Attempt(line, _)| format!("{line}\n'done\n")).collect();
                let output = host.repl_with(flags, folder, &input);
                let answers: Vec<_> = output.split_inclusive("done\n").collect();
                for (Attempt(line, starts), answer) in all.iter().zip(&answers) {
                    let is_expected = starts.iter().any(|start| answer.starts_with(start));
                    assert!(is_expected && !answer.contains("#<"), "{line} gave {answer}");
                }
                assert_eq!(answers.len(), all.len());
            }));
        }
    }
    trials
}

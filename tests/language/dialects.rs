//! The compiler and `eval` have a reader and an expander each. Both get the same generated text, and must agree.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use libtest_mimic::Trial;

use crate::support::commands::rsc_in;
use crate::support::scheme::without_prompts;
use crate::support::tools::trial;

type Generator = fn(&mut Rng) -> String;

pub fn trials() -> Vec<Trial> {
    let generators: [(&str, Generator, usize); 3] =
        [("tokens", token, 300), ("forms", |random| form(random, 4), 150), ("macros", macro_use, 200)];
    let scale = std::env::var("DIALECT_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let mut trials = Vec::new();
    for (name, generate, count) in generators {
        for library in ["r4rs", "r7rs"] {
            trials.push(trial(format!("dialects::{name}::{library}"), move || {
                let mut random = Rng::with_seed(7);
                for _ in 0..scale {
                    let expressions: Vec<_> = (0..count).map(|_| generate(&mut random)).collect();
                    agree(&expressions, library, tempfile::tempdir().unwrap().path());
                }
            }));
        }
    }
    trials
}

/// What the prompt refuses, the compiler refuses. All the rest gives the same values and the same errors.
fn agree(expressions: &[String], library: &str, folder: &Path) {
    let answers = |file: &[&str], lines: Vec<String>| -> Vec<String> {
        let input: String = lines.iter().map(|line| format!("{line}\n'done\n")).collect();
        let output = rsc_in(folder, &[&["run", "-l", library], file].concat(), input).success();
        let answers: Vec<_> = without_prompts(&output).split_terminator("done\n").map(String::from).collect();
        assert_eq!(answers.len(), lines.len());
        answers
    };
    let typed = answers(&[], expressions.iter().map(|expression| format!("(list {expression})")).collect());
    let (refused, accepted): (Vec<_>, Vec<_>) = expressions.iter().zip(&typed).partition(|(_, answer)| {
        answer.starts_with("error: bad syntax") || answer.starts_with("error: read")
    });
    assert!(
        refused.len() * 20 > typed.len() && accepted.len() * 3 > typed.len(),
        "{} refused",
        refused.len()
    );

    let thunks: String =
        accepted.iter().map(|(expression, _)| format!("(lambda () {expression})\n")).collect();
    fs::write(folder.join("all.scm"), format!("(define thunks (vector {thunks}))\n(repl)")).unwrap();
    let calls = (0..accepted.len()).map(|index| format!("(list ((vector-ref thunks {index})))")).collect();
    for ((expression, typed), compiled) in accepted.iter().zip(answers(&["all.scm"], calls)) {
        assert_eq!(**typed, compiled, "typed and compiled, for {expression}");
    }

    // With no library a compilation is quick. It may also fail for want of `list`, which does not count.
    let mut options = rsc::Options::default();
    options.target = "rvm".into();
    options.libraries = vec![if library == "r7rs" { library } else { "empty" }.into()];
    for (expression, answer) in refused {
        let source = rsc::Source::Text { name: "one.scm", bytes: expression.as_bytes() };
        let message = rsc::compile(source, &options).err().map(|error| error.to_string());
        assert!(
            message.as_ref().is_some_and(|message| !message.contains("undefined variable")),
            "for {expression} the prompt gave {answer} and the compiler {message:?}"
        );
    }
}

fn pick(random: &mut Rng, choices: &'static str) -> &'static str {
    random.choice(choices.split('¦').collect::<Vec<_>>()).unwrap()
}

fn several(
    random: &mut Rng,
    counts: std::ops::Range<usize>,
    mut each: impl FnMut(&mut Rng) -> String,
) -> Vec<String> {
    (0..random.usize(counts)).map(|_| each(random)).collect()
}

/// A quoted token, and whether it is a symbol.
fn token(random: &mut Rng) -> String {
    const PIECES: &str = "1¦2¦10¦0¦4¦+¦-¦+¦-¦.¦.¦/¦e¦E¦i¦@¦x¦a¦inf.0¦nan.0¦!¦_¦1#¦d¦5¦.5¦1/3¦+2i";
    const CHARACTERS: &str =
        "a¦A¦x¦X41¦x7f¦xg¦space¦NewLine¦nul¦null¦alarm¦page¦altmode¦rubout¦linefeed¦(¦+¦1¦12¦ab";
    const ESCAPES: &str = r#"a¦ ¦\a¦\b¦\t¦\n¦\r¦\"¦\\¦\|¦\'¦\x41;¦\X4a;¦\xg;¦\q¦\ b"#;
    let mut join = |pieces| several(random, 1..5, |random| pick(random, pieces).into()).concat();
    let (numeral, text) = (join(PIECES), join(ESCAPES));
    let token = match random.u8(..10) {
        0 => format!("#\\{}", pick(random, CHARACTERS)),
        1 => format!("\"{text}\""),
        2 | 3 => format!("{}{numeral}", pick(random, "#e¦#e¦#x¦#b¦#i¦#d#e¦#E#x¦#i#b¦#e#i")),
        _ => numeral,
    };
    format!("(let ((x (quote {token}))) (list x (symbol? x)))")
}

/// An expression over the variables a, b and c, which may be used before they have values.
fn form(random: &mut Rng, depth: usize) -> String {
    const LEAVES: &str = "1¦2¦#f¦#t¦'(1)¦V¦V¦V";
    const FORMS: &str = "(if E E)¦(if E E E)¦(begin E E)¦(and S)¦(or S)¦(list S)¦(when E S)¦(unless E S)\
        ¦(begin (set! V E) V)¦(begin (write E) E)¦(cond (E S) (E => list))¦(cond (E) (else S))¦(cond)\
        ¦(case E ((1 #f) S) ((2) => list) (else => list))¦(case E ((1) E) (else S))¦(case E)\
        ¦(let ((V E) (V E)) B)¦(let* ((V E) (V E)) B)¦(letrec ((a E) (b E)) B)¦(letrec* ((b E) (c E)) B)\
        ¦(letrec ((a E) (f (lambda () E)) (b (f))) B)¦(let f ((V E)) B)¦((lambda (V . r) B) E E)\
        ¦(let () (define (f) E) (define V (f)) B)¦(let () (define ((f V) V) B) ((f E) E))\
        ¦(let () (define (g) (f)) (define V E) (define (f) E) (g))¦(do ((V E) (i 0 (+ i 1))) ((= i 2) S) S)\
        ¦`(1 ,E ,@(list S) . ,E)¦`#(a ,E `(b ,(c ,E)))¦(force (delay E))\
        ¦(let ((else E) (=> E)) (cond (else => E)))¦(let ((when list)) (when E E))\
        ¦(let-syntax ((V (syntax-rules () ((_) 3))) (w when)) (w 1 2))";
    const BODIES: &str =
        "E¦E¦E E¦(define V E) E¦(define V E) (define V E) E¦(begin (define V E)) E¦E (define V E) E";
    fn fill(random: &mut Rng, template: &str, depth: usize) -> String {
        let expression = |random: &mut Rng| {
            let choices = if depth == 0 || random.u8(..3) == 0 { LEAVES } else { FORMS };
            let template = pick(random, choices);
            fill(random, template, depth.saturating_sub(1))
        };
        let part = |letter| match letter {
            'E' => expression(random),
            'S' => several(random, 0..3, expression).join(" "),
            'V' => pick(random, "a¦b¦c").into(),
            'B' => {
                let body = pick(random, BODIES);
                fill(random, body, depth)
            }
            other => other.to_string(),
        };
        template.chars().map(part).collect()
    }
    fill(random, "(let ((a 'a) (b 'b) (c #f)) B)", depth - 1)
}

/// A pattern, with the depth of each of its variables, and a form that matches it.
struct Rule<'a> {
    random: &'a mut Rng,
    ellipsis: &'static str,
    depths: Vec<usize>,
}

#[derive(Clone)]
enum Pattern {
    Leaf(String, &'static str),
    /// An opening bracket, the elements with whether each repeats, and perhaps a variable for the tail.
    List(&'static str, Vec<(Pattern, bool)>, Option<String>),
}

impl Rule<'_> {
    fn variable(&mut self, depth: usize) -> String {
        self.depths.push(depth);
        format!("p{}", self.depths.len() - 1)
    }

    fn pattern(&mut self, nesting: usize, depth: usize) -> Pattern {
        match self.random.u8(if nesting == 0 { 0..12 } else { 0..20 }) {
            0 => Pattern::Leaf("_".into(), "7"),
            1 => Pattern::Leaf("in".into(), "in"),
            2 => Pattern::Leaf("\"s\"".into(), "\"s\""),
            3..12 => Pattern::Leaf(self.variable(depth), ""),
            12 => self.list("#(", nesting - 1, depth),
            _ => self.list("(", nesting - 1, depth),
        }
    }

    fn list(&mut self, opener: &'static str, nesting: usize, depth: usize) -> Pattern {
        let length = self.random.usize(1..4);
        let repeated = self.random.usize(..=length);
        let element = |index| {
            let repeats = index == repeated || self.random.u8(..30) == 0;
            (self.pattern(nesting, depth + usize::from(repeats)), repeats)
        };
        let elements = (0..length).map(element).collect();
        Pattern::List(
            opener,
            elements,
            (opener == "(" && self.random.u8(..5) == 0).then(|| self.variable(depth)),
        )
    }

    /// The pattern as it is written, or else a use of it.
    fn text(&mut self, pattern: &Pattern, is_use: bool) -> String {
        match pattern {
            Pattern::Leaf(written, _) if !is_use => written.clone(),
            Pattern::Leaf(_, "") => self.random.u8(..100).to_string(),
            Pattern::Leaf(_, used) => used.to_string(),
            Pattern::List(opener, elements, tail) => {
                let mut parts = Vec::new();
                for (element, repeats) in elements {
                    let copies =
                        if is_use && *repeats { self.random.choice([1, 2, 2, 2]).unwrap() } else { 1 };
                    parts.extend((0..copies).map(|_| self.text(element, is_use)));
                    parts.extend((*repeats && !is_use).then(|| self.ellipsis.into()));
                }
                parts.extend(tail.iter().map(|tail| format!(". {}", if is_use { "9" } else { tail })));
                format!("{opener}{})", parts.join(" "))
            }
        }
    }

    /// A template, and how many ellipses it still needs.
    fn template(&mut self, nesting: usize) -> (String, usize) {
        let ellipsis = self.ellipsis;
        match self.random.u8(if nesting == 0 { 0..10 } else { 4..20 }) {
            4 => (format!("({ellipsis} (z {ellipsis}))"), 0),
            0..10 if !self.depths.is_empty() => {
                let index = self.random.usize(..self.depths.len());
                (format!("p{index}"), self.depths[index])
            }
            0..10 => ("z".into(), 0),
            kind => {
                let (mut parts, mut most) = (Vec::new(), 0);
                for _ in 0..self.random.usize(1..4) {
                    let (part, needed) = self.template(nesting - 1);
                    let given = self.random.usize(..=needed) + usize::from(self.random.u8(..40) == 0);
                    parts.push(part + &format!(" {ellipsis}").repeat(given));
                    most = most.max(needed.saturating_sub(given));
                }
                (format!("{}({})", if kind == 10 { "#" } else { "" }, parts.join(" ")), most)
            }
        }
    }
}

fn macro_use(random: &mut Rng) -> String {
    let (ellipsis, custom) = if random.u8(..4) == 0 { ("etc", "etc") } else { ("...", "") };
    let bound = pick(random, "x¦x¦x¦x¦x¦x¦...¦_¦in");
    let mut rule = Rule { random, ellipsis, depths: Vec::new() };
    let pattern = rule.list("(", 2, 0);
    let (template, needed) = rule.template(3);
    let ellipses = format!(" {ellipsis}").repeat(needed);
    let (written, used) = (rule.text(&pattern, false), rule.text(&pattern, true));
    format!(
        "(let (({bound} 0)) (let-syntax ((m (syntax-rules {custom} (in) ((m {written}) '({template}{ellipses}))))) \
         (m {used})))"
    )
}
